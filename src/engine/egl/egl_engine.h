#pragma once

#include <memory>

#include "engine/engine.h"

namespace starfx {

/// The engine that draws with OpenGL into framebuffer objects. There may be only one at a time.
/// Without a `device` it takes a GPU if there is one.
std::unique_ptr<Engine> make_egl_engine(std::optional<int> device = {});

int egl_device_count();

}  // namespace starfx

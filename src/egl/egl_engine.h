#pragma once

#include <memory>

#include "render/engine.h"

namespace starfx {

/// The engine that draws with OpenGL into framebuffer objects. There may be only one at a time.
std::unique_ptr<Engine> make_egl_engine();

}  // namespace starfx

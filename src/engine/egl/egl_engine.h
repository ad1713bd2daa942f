#pragma once

#include <memory>

#include "engine/engine.h"

namespace starfx {

/// Makes the engine that draws with OpenGL into framebuffer objects. `device` counts from 0 and must not be
/// negative. Without one, it takes a GPU if there is one, and otherwise a software rasteriser.
///
/// Throws an InputError if there is no such device, and a MachineError if no driver offers OpenGL 3.3 or OpenGL ES
/// 3.0. Not thread-safe: a process may have only one such engine at a time, and this sets an environment variable.
std::unique_ptr<Engine> make_egl_engine(std::optional<int> device = {});

/// How many devices EGL lists, software ones included; 0 if there is no driver. Not thread-safe, since it sets an
/// environment variable.
int egl_device_count();

}  // namespace starfx

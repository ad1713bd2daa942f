#pragma once

#include <memory>
#include <string_view>

#include "engine/engine.h"

namespace starfx {

/// A file of shaders/lib/harness, which holds the GLSL that the renderer adds to an effect's own.
SourceText harness_file(std::string_view name);

/// One of those files that is a whole fragment shader, as a program.
std::unique_ptr<Program> compile_harness(Engine& engine, std::string_view name);

}  // namespace starfx

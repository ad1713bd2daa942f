#pragma once

#include <string>
#include <string_view>

#include "glsl/includer.h"

namespace starfx::glsl {

/// Turns glslang's log into "file:line: error: reason", each followed by its source line.
/// An error that has no line is put down to `main_name`.
std::string explain_errors(std::string_view log, const Includer& includer, std::string_view main_name);

}  // namespace starfx::glsl

#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/files.h"

namespace starfx::glsl {

/// Turns glslang's log into "file:line: error: reason", each followed by its line from `texts`.
/// An error that has no line is put down to `main_name`.
std::string explain_errors(std::string_view log, std::span<const SourceText> texts, std::string_view main_name);

}  // namespace starfx::glsl

#pragma once

#include <string>
#include <string_view>

#include "glsl/source.h"

// Edits that let preprocessed foreign code (see `foreign_code_pragma`) compile here. They keep every line's number.
namespace starfx::glsl {

/// What `modernise_names` puts before a name that it has to free.
constexpr std::string_view freed_name_prefix = "starfx_own_";

/// Old names such as texture2D become the current ones, and names that later versions of GLSL took are the
/// shader's own again wherever it declares them.
std::string modernise_names(std::string_view preprocessed);

/// Uniforms, varyings and outputs become plain globals that start from `source.bindings`. Samplers are dropped,
/// since the pass declares its own.
std::string bind_declarations(std::string_view modernised, const Source& source, Stage stage);

}  // namespace starfx::glsl

#pragma once

#include <cstdint>
#include <span>

#include "glsl/compiler.h"

namespace starfx::glsl {

/// Defines what GLSL leaves undefined, as WebGL does: zero for marked locals (see zero_markers.h), for globals and
/// for a missing return value; clamped indices; no reduced precision; and browser_maths.h.
/// Throws an InputError if an array, or the shader with its calls inlined, is too large.
Module apply_browser_rules(std::span<const std::uint32_t> spirv, Stage stage);

}  // namespace starfx::glsl

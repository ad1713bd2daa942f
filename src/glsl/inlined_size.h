#pragma once

#include "glsl/spirv_index.h"

namespace starfx::glsl {

/// Every engine inlines every call, and a few lines that each call the one before twice would never finish.
/// Throws an InputError for such a shader.
void refuse_huge_inlining(const spirv::Index& module);

}  // namespace starfx::glsl

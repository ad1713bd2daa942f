#pragma once

#include "glsl/spirv_editor.h"

namespace starfx::glsl {

/// An upper bound on the turns that all of a shader's loops take together, or infinity if none is plain to see.
/// It knows loops that step a counter from one constant to another.
double max_loop_iterations(const spirv::Editor& module);

}  // namespace starfx::glsl

#pragma once

#include "engine/cpu/shader/operands.h"

namespace starfx::cpu {

/// One of GLSL's built-in functions, by its number in the GLSL.std.450 set.
Values call_built_in(std::uint32_t function, const Operands& in);

}  // namespace starfx::cpu

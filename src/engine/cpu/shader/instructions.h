#pragma once

#include "engine/cpu/shader/operands.h"

namespace starfx::cpu {

/// The value of a constant, or of an instruction that only computes. Throws for one that it does not know.
Values compute(const Operands& in);

}  // namespace starfx::cpu

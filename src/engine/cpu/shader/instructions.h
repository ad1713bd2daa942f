#pragma once

#include "engine/cpu/shader/operands.h"

namespace starfx::cpu {

/// The value of a constant, or of an instruction that only computes. Throws an InputError for one that the engine
/// does not support.
Values compute(const Operands& in);

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/ir/node.h"

namespace starfx::cpu {

/// A cheaper value that means the same as the operation, or nothing. x + 0 is x even for -0, and an fma drops a
/// product with 0 even for NaN.
Value simplified(Op op, const Values& operands);

}  // namespace starfx::cpu

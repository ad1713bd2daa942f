#pragma once

#include "cpu/ir/node.h"

namespace starfx::cpu {

/// A cheaper value that means the same as the operation, or nothing. As in drivers, x * 0 is 0 even for NaN, and
/// x + 0 is x even for -0.
Value simplified(Op op, const Values& operands);

}  // namespace starfx::cpu

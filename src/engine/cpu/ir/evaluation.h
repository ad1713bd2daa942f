#pragma once

#include "engine/cpu/ir/node.h"

namespace starfx::cpu {

using Bits = std::array<std::uint32_t, 3>;

/// What an arithmetic operation gives, for folding constants and for a draw's set-up. `type` is its last operand's.
std::uint32_t evaluate(Op op, Type type, const Bits& operands);

}  // namespace starfx::cpu

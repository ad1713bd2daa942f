#pragma once

#include "engine/cpu/ir/node.h"
#include "engine/cpu/jit/wide_code.h"

namespace starfx::cpu {

/// `operands` are all scalars or all wide. No instruction is given a flag that would let LLVM change its result.
Register emit_arithmetic(WideCode& code, const Node& node, const Registers& operands);

}  // namespace starfx::cpu

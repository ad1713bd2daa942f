#pragma once

#include "cpu/library/sampler.h"
#include "cpu/shader/operands.h"

namespace starfx::cpu {

bool reads_texture(SpirvOp op);

/// `sampler` is the one that operand 0 names.
Values read_texture(const Sampler& sampler, const Operands& in);

}  // namespace starfx::cpu

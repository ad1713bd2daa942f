#pragma once

#include "engine/cpu/library/sampler.h"
#include "engine/cpu/shader/operands.h"

namespace starfx::cpu {

bool reads_texture(SpirvOp op);

/// `sampler` is the one that operand 0 names.
Values read_texture(const Sampler& sampler, const Operands& in);

}  // namespace starfx::cpu

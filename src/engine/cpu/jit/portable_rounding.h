#pragma once

#include "engine/cpu/jit/wide_code.h"

// For processors that lack these instructions: the same bits from plainer ones, and no call to the C library.
namespace starfx::cpu {

Register portable_round(WideCode& code, Register x);
Register portable_floor(WideCode& code, Register x);
Register portable_fma(WideCode& code, Registers operands);

}  // namespace starfx::cpu

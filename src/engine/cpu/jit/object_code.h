#pragma once

#include <string>

#include "engine/cpu/jit/wide_code.h"

namespace starfx::cpu {

/// The module as an object file, from the cache on disk if it is there.
std::string object_code(const WideCode& code);

std::string llvm_version();

}  // namespace starfx::cpu

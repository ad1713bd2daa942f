#pragma once

#include "engine/cpu/ir/setup.h"
#include "engine/cpu/jit/wide_code.h"

namespace starfx::cpu {

/// Writes an analysed graph as a KernelFunction, and returns the words of scratch memory that it needs.
std::size_t emit_kernel(Graph& graph, const Setup& setup, WideCode& code);

}  // namespace starfx::cpu

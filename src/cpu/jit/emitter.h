#pragma once

#include "cpu/ir/setup.h"
#include "cpu/jit/wide_code.h"

namespace starfx::cpu {

/// Writes an analysed graph as a KernelFunction, and returns the words of scratch memory that it needs.
std::size_t emit_kernel(Graph& graph, const Setup& setup, WideCode& code);

}  // namespace starfx::cpu

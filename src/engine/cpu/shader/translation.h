#pragma once

#include "engine/cpu/shader/surroundings.h"
#include "glsl/compiler.h"

namespace starfx::cpu {

/// A shader's `out` variables by name.
using Outputs = std::map<std::string, Values>;

/// Adds a shader to the graph, with its functions inlined, and then `finish` for the pixels that it does not
/// discard.
void translate(const glsl::Module& module, Graph& graph, const Surroundings& surroundings,
               const std::function<void(const Outputs&)>& finish);

}  // namespace starfx::cpu

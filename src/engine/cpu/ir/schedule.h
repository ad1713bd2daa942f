#pragma once

#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

/// Interleaves the independent chains of an analysed graph, in which a value fills `registers` registers. A
/// processor does that too, but it sees only a few wide operations ahead. No result changes.
void schedule(Graph& graph, int registers);

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

/// Marks which nodes are live, varying and revealed, and takes the dead out of their regions.
void analyse(Graph& graph);

/// After `analyse`: about how many instructions a region holds.
std::size_t size_of(const Region& region);

/// After `analyse`: whether running the region for no pixel costs less than asking whether any pixel needs it.
bool is_cheaper_than_a_test(const Region& region);

}  // namespace starfx::cpu

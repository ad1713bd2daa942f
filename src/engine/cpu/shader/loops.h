#pragma once

#include <optional>

#include "engine/cpu/shader/outcomes.h"

namespace starfx::cpu {

struct LoopCode {
  Id header;                                 ///< The label of the outcome that starts another iteration.
  Id end;                                    ///< The label just after the loop.
  std::function<Outcomes(Slots)> iteration;  ///< Translates one iteration.
};

/// Unrolls the loop if it is short and all pixels run the same iterations. Otherwise it returns nothing, and leaves
/// the graph as it was.
std::optional<Outcomes> unrolled(Graph& graph, const LoopCode& code, Slots slots);

/// Translates the loop as a real one. `changing` are the slots that an iteration may write.
Outcomes looped(Graph& graph, const LoopCode& code, Slots slots, const std::vector<std::size_t>& changing);

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/shader/outcomes.h"

namespace starfx::cpu {

struct LoopCode {
  Id header;                            ///< The label of the outcome that goes round again.
  Id end;                               ///< The label just after the loop.
  std::function<Outcomes(Slots)> turn;  ///< Translates one turn.
};

/// The turns one after another, if all pixels take the same few. Otherwise nothing, and the graph is as it was.
std::optional<Outcomes> unrolled(Graph& graph, const LoopCode& code, Slots slots);

/// `changing` are the slots that a turn may write.
Outcomes looped(Graph& graph, const LoopCode& code, Slots slots, const std::vector<std::size_t>& changing);

}  // namespace starfx::cpu

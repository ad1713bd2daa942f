#pragma once

#include <functional>

#include "engine/cpu/shader/pointer.h"

// `break`, `continue`, `return` and `discard` as plain branches. A stretch of code gives the places that pixels
// leave it for, and the code at such a place then runs only for those that came to it.
namespace starfx::cpu {

struct Outcome {
  Id label = 0;
  Slots slots;  ///< They mean something only to the pixels that took this way.
  Value taken = true;
};

/// Each pixel takes exactly one, and no two have the same label.
using Outcomes = std::vector<Outcome>;

Outcome* find_outcome(Outcomes& outcomes, Id label);
Outcomes go_to(Id label, Slots slots);

Outcomes fork(Value condition, const std::function<Outcomes()>& first, const std::function<Outcomes()>& second);

/// Runs `code` for the pixels that came to `label`, if any did.
Outcomes resume(Outcomes outcomes, Id label, const std::function<Outcomes(Slots)>& code);

}  // namespace starfx::cpu

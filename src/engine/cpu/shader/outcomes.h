#pragma once

#include <functional>

#include "engine/cpu/shader/pointer.h"

// `break`, `continue`, `return` and `discard` as plain branches. Translating a stretch of code gives its
// *outcomes*: one for each label to which pixels jump from it. The code at a label then runs only for those pixels.
namespace starfx::cpu {

struct Outcome {
  Id label = 0;
  Slots slots;  ///< The variables' values. They are valid only for pixels where `taken` holds.
  Value taken = true;
};

/// Each pixel takes exactly one, and no two have the same label.
using Outcomes = std::vector<Outcome>;

Outcome* find_outcome(Outcomes& outcomes, Id label);
/// One outcome, which every pixel takes.
Outcomes go_to(Id label, Slots slots);

/// Translates both sides of a branch, and merges the outcomes that have the same label.
Outcomes fork(Value condition, const std::function<Outcomes()>& first, const std::function<Outcomes()>& second);

/// Runs `code` for the pixels that came to `label`, if any did.
Outcomes resume(Outcomes outcomes, Id label, const std::function<Outcomes(Slots)>& code);

}  // namespace starfx::cpu

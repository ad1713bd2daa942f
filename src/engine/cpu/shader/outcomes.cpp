#include "engine/cpu/shader/outcomes.h"

#include <algorithm>

#include "engine/cpu/ir/control.h"

namespace starfx::cpu {
namespace {

/// For each label that only `from` has, gives `to` an outcome that no pixel takes.
void match_labels(const Outcomes& from, Outcomes& to) {
  for (const Outcome& outcome : from) {
    if (!find_outcome(to, outcome.label)) to.push_back({outcome.label, Slots(outcome.slots.size()), false});
  }
}

/// If only one outcome is left, every pixel takes it.
Outcomes settled(Outcomes outcomes) {
  if (outcomes.size() == 1) outcomes.front().taken = true;
  return outcomes;
}

}  // namespace

Outcome* find_outcome(Outcomes& outcomes, Id label) {
  const auto found = std::ranges::find(outcomes, label, &Outcome::label);
  return found == outcomes.end() ? nullptr : &*found;
}

Outcomes go_to(Id label, Slots slots) {
  Outcomes outcomes;
  outcomes.push_back({label, std::move(slots)});
  return outcomes;
}

Outcomes fork(Value condition, const std::function<Outcomes()>& first, const std::function<Outcomes()>& second) {
  if (condition.is_constant()) return condition.bits() ? first() : second();
  Branch branch(condition);
  Outcomes outcomes = first();
  branch.otherwise();
  Outcomes others = second();
  branch.close();

  match_labels(outcomes, others);
  match_labels(others, outcomes);
  for (Outcome& outcome : outcomes) {
    const Outcome& other = *find_outcome(others, outcome.label);
    outcome.taken = branch.merge(outcome.taken, other.taken);
    for (std::size_t i = 0; i < outcome.slots.size(); ++i) {
      if (outcome.slots[i] != other.slots[i]) outcome.slots[i] = branch.merge(outcome.slots[i], other.slots[i]);
    }
  }
  return settled(std::move(outcomes));
}

Outcomes resume(Outcomes outcomes, Id label, const std::function<Outcomes(Slots)>& code) {
  Outcome* found = find_outcome(outcomes, label);
  if (!found) return outcomes;
  Outcome arrived = std::move(*found);
  std::erase_if(outcomes, [&](const Outcome& outcome) { return outcome.label == label; });
  if (outcomes.empty()) return code(std::move(arrived.slots));
  return fork(
      arrived.taken, [&] { return code(std::move(arrived.slots)); }, [&] { return settled(std::move(outcomes)); });
}

}  // namespace starfx::cpu

#include "base/choices.h"

#include <numeric>
#include <vector>

namespace starfx {
namespace {

/// Edit distance, in which swapping two neighbours counts once.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> above(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

InputError unknown_name(std::string_view kind, std::string_view given, const Strings& choices) {
  if (choices.empty()) return InputError("unknown {} '{}'; there are none to choose from", kind, given);
  const std::string typed = lower_case(given.substr(0, 100));
  const auto nearest = std::ranges::min_element(choices, {}, [&](const std::string& choice) {
    const std::size_t edits = distance(typed, lower_case(choice));
    // The start of a long name is nearer to it than to an unrelated short one.
    return typed.size() > 2 && choice.starts_with(typed) ? std::min<std::size_t>(edits, 2) : edits;
  });
  const std::string all = choices.size() > 1 && choices.size() <= 14 ? " Choices: " + join(choices, ", ") : "";
  return InputError("unknown {} '{}'; did you mean '{}'?{}", kind, given, *nearest, all);
}

std::size_t choose(std::string_view kind, std::string_view given, const Strings& choices) {
  const auto found = std::ranges::find(choices, given);
  if (found == choices.end()) throw unknown_name(kind, given, choices);
  return found - choices.begin();
}

}  // namespace starfx

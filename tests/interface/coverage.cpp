#include "interface/coverage.h"

#include <fmt/format.h>

#include "cli/commands.h"
#include "support/workspace.h"

namespace starfx::test {

Strings spellings_of_flags(std::string_view command) {
  Strings spellings;
  for (const auto& each : cli::commands()) {
    if (each.name != command) continue;
    for (const auto& flag : each.flags) {
      spellings.push_back(fmt::format("--{}", flag.name));
      if (!flag.short_flag.empty()) spellings.emplace_back(flag.short_flag);
    }
  }
  return spellings;
}

void cover_flags(Covered& covered, std::string_view command, std::string_view flags) {
  for (const std::string& word : words(flags)) {
    if (word.starts_with('-')) covered.insert(fmt::format("{} {}", command, word));
  }
}

void cover_keys(Covered& covered, std::string_view table, std::string_view toml) {
  for (const std::string_view line : split(toml, "\n")) {
    if (const auto pair = split_once(line, "=")) covered.insert(fmt::format("{}.{}", table, pair->first));
  }
}

}  // namespace starfx::test

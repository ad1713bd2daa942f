#include "cli/setting_flags.h"

#include <algorithm>

namespace starfx::cli {

std::vector<Flag> setting_flags(std::initializer_list<std::string_view> except) {
  std::vector<Flag> flags;
  for (const Option& option : options()) {
    if (std::ranges::count(except, option.name) > 0) continue;
    flags.push_back(
        {option.name, option.value_name, option.help, option.group, option.is_repeatable(), option.short_flag});
  }
  return flags;
}

std::vector<Flag> setting_flags_named(std::initializer_list<std::string_view> names) {
  std::vector<Flag> flags = setting_flags();
  std::erase_if(flags, [&](const Flag& flag) { return std::ranges::count(names, flag.name) == 0; });
  return flags;
}

std::vector<GivenOption> given_settings(const Arguments& arguments) {
  std::vector<GivenOption> given;
  for (const Option& option : options()) {
    const std::string name(option.name);
    if (!arguments.has(name)) continue;
    for (const std::string& text : arguments.flags.at(name)) given.push_back({name, text, "--" + name});
  }
  return given;
}

}  // namespace starfx::cli

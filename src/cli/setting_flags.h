#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "effect/options.h"

// The table of options, as flags of a command.
namespace starfx::cli {

std::vector<Flag> setting_flags(std::initializer_list<std::string_view> except = {});
std::vector<Flag> setting_flags_named(std::initializer_list<std::string_view> names);

/// Those of `arguments` that are settings.
std::vector<GivenOption> given_settings(const Arguments& arguments);

}  // namespace starfx::cli

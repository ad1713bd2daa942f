#pragma once

#include <string_view>
#include <vector>

#include "compare/tolerance.h"
#include "settings/options.h"

namespace starfx {

/// A flag of `test` and `compare`, and a key of a preset's [test].
struct ToleranceOption {
  std::string_view name;
  std::string_view value_name;
  std::string_view help;
  void (*read)(Tolerance&, const std::string& text);
  std::string (*write)(const Tolerance&);
};

const std::vector<ToleranceOption>& tolerance_options();

/// Throws an InputError that starts with the origin of the first bad option.
void apply_tolerance_options(Tolerance& tolerance, const std::vector<GivenOption>& given);

}  // namespace starfx

#pragma once

#include <functional>

#include "base/text.h"

namespace starfx::test {

struct FuzzTarget {
  std::string_view name;
  /// May throw an InputError or a MachineError. Anything else is a fault. It may write in the working folder.
  std::function<void(const std::string& bytes)> parse;
  Strings seeds;
};

std::vector<FuzzTarget> fuzz_targets();

}  // namespace starfx::test

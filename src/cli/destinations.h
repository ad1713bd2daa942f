#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "base/path.h"

namespace starfx::cli {

/// A file that a flag has a command write.
struct Destination {
  std::string_view flag;
  Path path;
};

/// Throws an InputError if two destinations are one file, or if one is among the command's inputs. `list_inputs` is
/// called only if a destination exists already.
void check_destinations(const std::vector<Destination>& destinations,
                        const std::function<std::vector<Path>()>& list_inputs);

}  // namespace starfx::cli

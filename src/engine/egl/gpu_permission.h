#pragma once

#include <optional>
#include <string>

namespace starfx {

/// If this machine has a GPU whose device file the user may not open, says so and gives the remedy. EGL passes over
/// such a GPU as if it were not there. This loads no driver.
std::optional<std::string> gpu_permission_problem();

}  // namespace starfx

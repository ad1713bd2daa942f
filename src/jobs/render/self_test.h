#pragma once

#include <string>

#include "settings/settings.h"

namespace starfx {

/// Renders a known picture to an MP4 and reads it back. Returns the driver's name, or throws a MachineError.
std::string run_self_test(EngineKind engine_kind, std::optional<int> device);

}  // namespace starfx

#pragma once

#include <string>

#include "base/drawing.h"

namespace starfx {

/// Renders a known picture to an MP4 and reads it back. Returns the driver's name, or throws a MachineError.
std::string run_self_test(EngineChoice choice);

}  // namespace starfx

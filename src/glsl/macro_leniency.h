#pragma once

#include <vector>

#include "os/files.h"

namespace starfx::glsl {

/// Rewrites what browsers' preprocessors take and glslang's does not: NAME() for a macro with one parameter,
/// a comma after the last parameter, and a definition with no space after its name.
void forgive_macros(std::vector<SourceText>& parts);

}  // namespace starfx::glsl

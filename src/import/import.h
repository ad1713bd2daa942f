#pragma once

#include <string>

#include "effect/effect.h"

namespace starfx {

/// The effect behind whatever a user can name: a built-in, a folder, a shader file or a Field Play link.
Effect import_effect(const std::string& name);

}  // namespace starfx

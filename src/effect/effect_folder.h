#pragma once

#include "effect/effect.h"

namespace starfx {

/// Reads `folder`/effect.toml and the shaders that it names. docs/writing-effects.md describes the format.
Effect read_effect_folder(const Path& folder);

Strings built_in_effect_names();
Effect built_in_effect(std::string_view name);

}  // namespace starfx

#pragma once

#include "effect/effect.h"

namespace starfx {

/// Reads `folder`/effect.toml and the shaders that it names. docs/writing-effects.md describes the format.
/// `blank` is what all of its shaders start from.
Effect read_effect_folder(const Path& folder, const glsl::Source& blank);

/// The keys that each kind of table in effect.toml takes: "effect", "parameter", "channel", "pass" and "input".
const std::map<std::string, Strings>& effect_keys();

Strings built_in_effect_names();
Effect built_in_effect(std::string_view name, const glsl::Source& blank = {});

}  // namespace starfx

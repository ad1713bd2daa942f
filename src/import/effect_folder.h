#pragma once

#include "effect/effect.h"

namespace starfx {

/// Reads `path`/effect.toml and the shaders that it names. docs/writing-effects.md describes the format.
/// `base_source` is what all of its shaders start from. Throws an InputError that names the file and the line.
Effect read_effect_folder(const Path& path, const glsl::Source& base_source);

/// The keys that each kind of table in effect.toml takes: "effect", "parameter", "channel", "pass" and "input".
const std::map<std::string, Strings>& effect_keys();

Strings built_in_effect_names();
/// Throws an InputError that suggests the nearest name if there is no such built-in.
Effect built_in_effect(std::string_view name, const glsl::Source& base_source = {});

}  // namespace starfx

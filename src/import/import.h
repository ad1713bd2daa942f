#pragma once

#include <string>

#include "effect/effect.h"
#include "settings/settings.h"

namespace starfx {

/// The effect behind whatever a user can name: a built-in, a folder, a shader file or a Field Play link.
/// `dialect` overrides what a file's content suggests.
Effect import_effect(const std::string& name, const Settings& settings = {}, const std::string& dialect = "");

/// Whether a file's name marks it as a shader or a Shadertoy document.
bool has_shader_extension(const Path& path);

}  // namespace starfx

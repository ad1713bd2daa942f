#pragma once

#include <string_view>

#include "effect/effect.h"

namespace starfx {

/// A Field Play share link holds its whole scene, so this reads only the text. The result is the built-in
/// fieldplay with the link's settings and the site's one-pixel points.
Effect import_field_play_link(std::string_view link, const glsl::Source& base_source);

}  // namespace starfx

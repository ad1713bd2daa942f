#pragma once

#include <span>
#include <string>

#include "effect/effect.h"
#include "settings/settings.h"

namespace starfx {

/// A preset, to be kept in `folder`, that holds `settings` and every parameter of `chain`: the effect, then its
/// post effects.
std::string preset_text(Settings settings, std::span<const Effect> chain, const Path& folder);

}  // namespace starfx

#pragma once

#include <span>
#include <string>

#include "effect/effect.h"
#include "settings/settings.h"

// How release 0.1.0 described a render, in version 1 of journals, parts, manifests and references. For anything
// that 0.1.0 could render, and still renders alike, these give what it gave; for anything else, something
// different. Each throws an InputError if an input cannot be read.
namespace starfx::release_0_1_0 {

/// The settings and parameters that decide the frames, one to a line, with no path in them.
Strings deciding_settings(const Settings& settings, std::span<const Effect> chain);

/// A digest of the shaders, their includes and their media.
std::string content_digest(std::span<const Effect> chain);

/// A digest of the two above, the format and the soundtrack.
std::string fingerprint(const Settings& settings, std::span<const Effect> chain);

}  // namespace starfx::release_0_1_0

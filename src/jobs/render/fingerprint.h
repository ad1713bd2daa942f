#pragma once

#include <span>
#include <string>

#include "effect/effect.h"
#include "settings/settings.h"

namespace starfx {

/// The settings and parameters that decide a render's frames, one to a line, with no path in them.
Strings deciding_settings(const Settings& settings, std::span<const Effect> chain);

/// A digest of the shaders, their includes and their media.
std::string content_digest(std::span<const Effect> chain);

/// A digest of all that decides an output: the two above, the format, the soundtrack and the version of starfx.
/// It is the same wherever the files lie, and for all shards of a job.
std::string fingerprint(const Settings& settings, std::span<const Effect> chain);

}  // namespace starfx

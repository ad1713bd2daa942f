#pragma once

#include <memory>

#include "base/media_feed.h"
#include "base/media_source.h"
#include "base/rational.h"

namespace starfx {

/// Opens a picture, a cubemap, a volume, a video, a sound or a generated texture, for a render at `fps`.
/// Throws an InputError if a file cannot be read.
std::unique_ptr<MediaFeed> open_feed(const MediaSource& source, Rational fps);

}  // namespace starfx

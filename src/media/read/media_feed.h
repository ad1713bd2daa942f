#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/handle.h"
#include "base/image.h"
#include "base/media_source.h"
#include "base/rational.h"

namespace starfx {

/// A channel's texture as a function of the frame. Video and sound repeat.
class MediaFeed : Pinned {
 public:
  /// One image for a flat texture, six for a cube (+X, -X, +Y, -Y, +Z, -Z), and one for each slice of a volume.
  using Layers = std::vector<Image>;

  /// Nothing if the texture is the same as at the last call.
  virtual std::optional<Layers> update(std::int64_t frame) = 0;
};

/// Throws an InputError if the file cannot be read.
std::unique_ptr<MediaFeed> open_feed(const MediaSource& source, Rational fps);

/// Whether a file's name marks it as a still picture or a volume, without opening it.
bool has_image_extension(const Path& file);

/// Every file that `source` reads.
std::vector<Path> files_of(const MediaSource& source);

}  // namespace starfx

#pragma once

#include <string>

#include "core/image.h"
#include "media/encoding.h"

namespace starfx {

/// Encodes PNG files, tagged sRGB, with libdeflate: it is several times as fast as the zlib in libav. Thread-safe.
class PngEncoder {
 public:
  /// The one encoder option is `compression_level`, from 0 to 12.
  explicit PngEncoder(Encoding encoding);

  /// The image's memory is reused, so that the largest frames need no second copy.
  std::string encode(Image image) const;

 private:
  std::span<const std::byte> filter_in_place(Image& image) const;

  Encoding encoding_;
  int level_;
};

}  // namespace starfx

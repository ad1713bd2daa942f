#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"

namespace starfx {

/// Which writer a format takes.
enum class Packaging { video, gif, webp, png, picture, sound };

/// What the stored numbers mean, which is also how the file is tagged.
enum class ColorModel {
  bt709,  ///< Y'CbCr, limited range.
  jfif,   ///< Y'CbCr by BT.601, full range, from sRGB.
  srgb,
  linear,  ///< Linear light with sRGB's primaries, premultiplied and unclamped.
};

/// One bit depth of a format. Pixel formats go by libav's names.
struct PixelLayout {
  int depth;
  std::string_view opaque;
  std::string_view transparent;  ///< Empty if it holds no alpha.
  std::map<std::string, std::string> options;
};

/// How `--crf` reaches the encoder: as `option` = `offset` + `scale` x crf.
struct QualityScale {
  std::string_view option;
  double default_crf;
  double best;
  double worst;
  double scale = 1;
  double offset = 0;
};

struct Format {
  std::string_view name;  ///< For `--codec`.
  Strings extensions;
  Packaging packaging;
  std::string_view encoder;  ///< libavcodec's name for it. Empty if starfx encodes the format itself.
  ColorModel color;
  std::vector<PixelLayout> layouts;
  std::optional<QualityScale> quality;
  std::map<std::string, std::string> options;
  std::string_view audio_encoder;  ///< Empty if it holds no sound.
  int least_side = 1;              ///< Pixels.
  bool is_intra_only = false;  ///< Every frame of the video is encoded by itself, so it can resume at any frame.

  bool is_picture() const { return packaging == Packaging::png || packaging == Packaging::picture; }
};

/// For each extension, the first row that can hold what is asked is the default.
const std::vector<Format>& formats();

}  // namespace starfx

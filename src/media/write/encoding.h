#pragma once

#include <map>
#include <string>
#include <string_view>

#include "base/image.h"
#include "media/write/encoding_request.h"
#include "media/write/formats.h"

namespace starfx {

/// An `EncodingRequest` that has been checked against a format, with every default filled in.
struct Encoding {
  const Format* format = nullptr;
  std::string extension;
  int depth = 8;
  std::optional<double> crf;
  bool alpha = false;
  bool dither = false;
  std::string pixel_format;
  std::map<std::string, std::string> options;  ///< For the encoder: the format's own, then the user's.
  std::string audio_encoder;

  /// What the renderer must deliver.
  ComponentType precision() const { return depth > 8 || dither ? ComponentType::f32 : ComponentType::u8; }
  /// MP4, MOV, MKV or WebM: a video that can be resumed, and made in parts.
  bool is_movie() const { return format->packaging == Packaging::video && !format->audio_encoder.empty(); }
  /// `size`, rounded up to what the chroma subsampling allows.
  Size fitted(Size size) const;
};

/// Throws an InputError, which names a format that would do, if files with this extension cannot hold `request`.
Encoding choose_encoding(std::string_view extension, const EncodingRequest& request, Size size);

/// `request` without the codec, quality, encoder options or sound that this extension has no use for.
EncodingRequest applicable_part(std::string_view extension, EncodingRequest request);

/// Whether this build of libavcodec can write the format.
bool has_encoder(const Format& format);
std::string libav_version();

}  // namespace starfx

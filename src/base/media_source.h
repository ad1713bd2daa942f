#pragma once

#include <string>

#include "base/drawing.h"
#include "base/path.h"

namespace starfx {

/// Textures that starfx can make by itself.
enum class Generated { none, black, keyboard, grey_noise, rgba_noise, blue_noise, bayer };

/// How sound becomes a texture.
enum class SoundView {
  none,  ///< A file with both picture and sound gives its picture.
  both,  ///< As on Shadertoy: the spectrum in row 0 and the waveform in row 1.
  spectrum,
  waveform,
};

/// Whether a file's name marks it as a still picture or a volume. The file is not opened.
bool has_image_extension(const Path& file);

/// Where a channel's pictures come from.
struct MediaSource {
  Path file;  ///< If it is empty, `generated` stands in.
  Generated generated = Generated::none;
  int side = 0;  ///< Of a generated texture, or the width of a sound's.
  TextureKind kind = TextureKind::flat;
  SoundView sound = SoundView::none;
  bool flip = true;       ///< Puts the picture's top row at v = 1, which is upright on screen.
  bool red_only = false;  ///< Samples as (r, 0, 0, 1).

  /// Whether it is a video or a sound, which changes with time.
  bool plays() const { return !file.empty() && !has_image_extension(file); }
  /// Every file that it reads: for a cubemap, the other five faces too.
  std::vector<Path> files() const;
  bool operator==(const MediaSource&) const = default;
};

}  // namespace starfx

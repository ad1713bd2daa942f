#pragma once

#include <memory>
#include <optional>

#include "base/image.h"
#include "os/files.h"

namespace starfx {

/// Decodes the pictures of an image or video file in order, upright as a viewer would show them.
class VideoReader {
 public:
  /// Starts at the first picture. Like `advance`, it throws an InputError that names the file if that is
  /// unreadable.
  explicit VideoReader(const Path& path);
  VideoReader(VideoReader&&) noexcept;
  VideoReader& operator=(VideoReader&&) noexcept;
  ~VideoReader();

  /// Moves to the next picture. Returns false, and stays on the last, if there is none.
  bool advance();
  /// When the next picture begins, in seconds after the first; or when the last one ends.
  double next_time() const;
  bool is_at_last() const;

  /// The current picture. Files of more than 8 bits give floats.
  Image image() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// A file's first picture.
Image read_image(const Path& path);

}  // namespace starfx

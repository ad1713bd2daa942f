#pragma once

#include <optional>

#include "base/frame_source.h"
#include "base/rational.h"
#include "media/read/video_reader.h"

namespace starfx {

/// A video file, played at `fps` and repeated. A frame shows the last picture that begins at or before its time.
class Footage final : public FrameSource {
 public:
  /// Throws an InputError if the file cannot be read.
  Footage(Path file, Rational fps) : file_(std::move(file)), fps_(fps), reader_(file_) {}

  Image frame(std::int64_t number) override;

  /// Which of the file's pictures a frame shows, counted from 0. It is cheaper than `frame`.
  std::int64_t picture_for(std::int64_t number);
  bool is_still() const { return picture_ == 0 && reader_.is_at_last(); }

 private:
  void seek(double seconds);

  Path file_;
  Rational fps_;
  VideoReader reader_;
  std::int64_t picture_ = 0;
  double picture_start_ = 0;        ///< Seconds.
  std::optional<double> duration_;  ///< Known once the reader has reached the end.
};

}  // namespace starfx

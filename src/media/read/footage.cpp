#include "media/read/footage.h"

#include <cmath>

#include "os/interrupt.h"

namespace starfx {

Image Footage::frame(std::int64_t number) {
  picture_for(number);
  return reader_.image();
}

std::int64_t Footage::picture_for(std::int64_t number) {
  // Containers round their times by as much as a millisecond.
  constexpr double rounding_margin = 0.0011;
  const double time = std::max(frame_time(number, fps_), 0.0) + rounding_margin;
  if (!duration_) seek(time);
  if (duration_) seek(std::fmod(time, *duration_));
  return picture_;
}

void Footage::seek(double seconds) {
  if (seconds < picture_start_) {
    reader_ = VideoReader(file_);
    picture_ = 0;
    picture_start_ = 0;
  }
  for (; reader_.next_time() <= seconds && !reader_.is_at_last(); ++picture_) {
    throw_if_interrupted();
    picture_start_ = reader_.next_time();
    reader_.advance();
  }
  if (reader_.is_at_last()) duration_ = reader_.next_time();
}

}  // namespace starfx

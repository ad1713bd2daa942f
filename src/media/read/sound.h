#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "base/handle.h"
#include "os/files.h"

namespace starfx {

/// Stereo sound, read from start to end.
class Sound : Pinned {
 public:
  virtual int sample_rate() const = 0;
  /// Fills `samples` with the next left and right pairs. Returns how many floats there were; the rest is silence.
  virtual std::size_t read(std::span<float> samples) = 0;

  /// Passes over that many left and right pairs.
  void skip(std::int64_t pairs);
};

/// The sound of any file that libav reads, at any rate and in any layout, converted to `sample_rate`.
std::unique_ptr<Sound> open_sound(const Path& path, int sample_rate);

}  // namespace starfx

#pragma once

#include <memory>

#include "media/read/sound.h"
#include "media/write/muxer.h"

namespace starfx {

/// Encodes as much of a sound as plays during `frame_count` frames, into a stream of a container.
class Soundtrack {
 public:
  Soundtrack(std::unique_ptr<Sound> sound, const std::string& encoder, std::int64_t frame_count, Rational fps,
             Muxer& muxer);

  /// Encodes up to the end of the clip's first `frame_count` frames, so that the streams interleave.
  void keep_up_with(std::int64_t frame_count);
  void finish();

 private:
  std::int64_t samples_in(std::int64_t frame_count) const;
  void encode_block();

  std::unique_ptr<Sound> sound_;
  Rational fps_;
  Encoder encoder_;
  Encoder::Sink sink_;
  std::int64_t length_;
  std::int64_t position_ = 0;
};

/// Writes as much of `sound` as plays during `frame_count` frames, as 16-bit stereo.
void write_wav(const OutputName& output, std::unique_ptr<Sound> sound, std::int64_t frame_count, Rational fps);

}  // namespace starfx

#include "media/write/gif_writer.h"

#include "base/error.h"
#include "media/color/frame_converter.h"
#include "media/resume/frame_compression.h"
#include "media/write/muxer.h"
#include "media/write/palette.h"
#include "os/disk_queue.h"
#include "os/interrupt.h"

namespace starfx {
namespace {

constexpr double highest_fps = 50;

Encoding with_pixel_format(Encoding encoding, const char* name) {
  encoding.pixel_format = name;
  return encoding;
}

/// A GIF counts in hundredths of a second. Each frame ends at its own rounded time, so the clip never drifts.
std::int64_t last_delay(const Clip& clip) {
  const auto hundredths = [&](std::int64_t frames) { return av_rescale(frames, 100 * clip.fps.den, clip.fps.num); };
  return hundredths(clip.frames.count) - hundredths(clip.frames.count - 1);
}

/// The palette is known only after the last frame, so frames wait for it on disk.
class GifWriter final : public Writer {
 public:
  explicit GifWriter(const Clip& clip)
      : clip_(clip),
        converter_(clip.encoding, clip.size),
        muxer_(clip.name, {{"final_delay", std::to_string(last_delay(clip))}}),
        encoder_(Encoder::video(with_pixel_format(clip.encoding, "pal8"), clip.size, clip.fps, false)),
        sink_(muxer_.add_stream(encoder_)),
        palette_maker_(*converter_.blank_frame(), clip.frames.count) {
    muxer_.start();
  }

  Commit prepare(std::int64_t, Image image) override {
    const std::shared_ptr frame = converter_.convert(std::move(image));
    return [this, frame, packed = compress_frame(*frame, 1)] {
      palette_maker_.add(*frame);
      waiting_.push(packed);
    };
  }

  void finish() override {
    PaletteMapper mapper(palette_maker_.finish(), clip_.encoding.dither);
    for (std::int64_t index = 0; index < clip_.frames.count; ++index) {
      throw_if_interrupted();
      const av::Frame frame = converter_.blank_frame();
      if (!decompress_frame(waiting_.pop(), *frame)) throw MachineError("a temporary file was damaged");
      encoder_.encode(mapper.map(*frame).get(), sink_);
    }
    encoder_.encode(nullptr, sink_);
    muxer_.finish();
  }

 private:
  Clip clip_;
  FrameConverter converter_;
  Muxer muxer_;
  Encoder encoder_;
  Encoder::Sink sink_;
  PaletteMaker palette_maker_;
  DiskQueue waiting_;
};

}  // namespace

std::unique_ptr<Writer> make_gif_writer(const Clip& clip) {
  if (clip.fps.value() > highest_fps) {
    throw InputError(
        ".gif cannot hold more than {} frames a second, since browsers slow it down; .webp and .apng can",
        highest_fps);
  }
  return std::make_unique<GifWriter>(clip);
}

}  // namespace starfx

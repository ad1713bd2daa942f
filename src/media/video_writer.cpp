#include "media/video_writer.h"

#include <optional>

#include "media/frame_converter.h"
#include "media/muxer.h"
#include "media/soundtrack.h"

namespace starfx {
namespace {

class VideoWriter final : public Writer {
 public:
  VideoWriter(const Clip& clip, std::unique_ptr<Sound> sound)
      : converter_(clip.encoding, clip.size),
        muxer_(clip.name),
        encoder_(Encoder::video(clip.encoding, clip.size, clip.fps, muxer_.wants_global_header())),
        sink_(muxer_.add_stream(encoder_)) {
    if (sound)
      soundtrack_.emplace(std::move(sound), clip.encoding.audio_encoder, clip.frames.count, clip.fps, muxer_);
    muxer_.start();
  }

  Commit prepare(std::int64_t, Image image) override {
    return [this, frame = std::shared_ptr(converter_.convert(std::move(image)))] {
      frame->pts = written_++;
      encoder_.encode(frame.get(), sink_);
      if (soundtrack_) soundtrack_->keep_up_with(written_);
    };
  }

  void finish() override {
    encoder_.encode(nullptr, sink_);
    if (soundtrack_) soundtrack_->finish();
    muxer_.finish();
  }

 private:
  FrameConverter converter_;
  Muxer muxer_;
  Encoder encoder_;
  Encoder::Sink sink_;
  std::optional<Soundtrack> soundtrack_;
  std::int64_t written_ = 0;
};

}  // namespace

std::unique_ptr<Writer> make_video_writer(const Clip& clip, std::unique_ptr<Sound> sound) {
  return std::make_unique<VideoWriter>(clip, std::move(sound));
}

}  // namespace starfx

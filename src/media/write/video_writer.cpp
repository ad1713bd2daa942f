#include "media/write/video_writer.h"

#include <malloc.h>

#include <chrono>
#include <optional>

#include "media/color/frame_converter.h"
#include "media/resume/frame_spool.h"
#include "media/resume/journal.h"
#include "media/resume/packet_record.h"
#include "media/resume/part_label.h"
#include "media/write/muxer.h"
#include "media/write/soundtrack.h"

namespace starfx {
namespace {

using Clock = std::chrono::steady_clock;

/// A lossy encoder's state cannot be saved. So every render, resumed or not, starts its encoder afresh after this
/// many frames, and a resumed one takes up from there with the same result.
constexpr std::int64_t chunk_frames = 120;
/// Frames that come slower than this are spooled, since a chunk of them is more than a few seconds' work.
constexpr auto slow_frame = std::chrono::milliseconds(30);
constexpr std::int64_t deepest_reordering = 16;

std::unique_ptr<Journal> open_journal(const Clip& clip) {
  if (!clip.encoding.is_movie() || !clip.name.is_plain_file()) return nullptr;
  return std::make_unique<Journal>(clip.name.path(), "", clip.job, clip.resume);
}

class VideoWriter final : public Writer {
 public:
  VideoWriter(const Clip& clip, std::unique_ptr<Sound> sound)
      : clip_(clip),
        converter_(clip.encoding, clip.size),
        journal_(open_journal(clip)),
        muxer_(clip.name, {}, journal_ ? journal_->folder() : Path()),
        encoder_(open_encoder()),
        sink_(muxer_.add_stream(*encoder_)),
        frames_stand_alone_(clip.encoding.format->name == "ffv1" ||
                            clip.encoding.format->name.starts_with("prores")) {
    if (sound)
      soundtrack_.emplace(std::move(sound), clip.encoding.audio_encoder, clip.whole.count, clip.fps, muxer_);
    if (clip.shard) muxer_.set_comment(part_comment({clip.job, *clip.shard, clip.frames, clip.fps}));
    muxer_.start();
    if (journal_) take_up();
  }

  bool has(std::int64_t frame) const override { return frame - clip_.frames.first < taken_up_; }

  Commit prepare(std::int64_t, Image image) override {
    return [this, frame = std::shared_ptr(converter_.convert(std::move(image)))] {
      const bool is_slow = Clock::now() - started_ > slow_frame * (sent_ - taken_up_ + 1);
      if (journal_ && !frames_stand_alone_ && is_slow) FrameSpool(journal_->folder()).store(sent_, *frame);
      encode(*frame);
    };
  }

  void finish() override {
    end_chunk();
    if (soundtrack_) soundtrack_->finish();
    muxer_.finish();
    if (journal_) journal_->discard();
  }

 private:
  Encoder open_encoder() const {
    return Encoder::video(clip_.encoding, clip_.size, clip_.fps, muxer_.wants_global_header());
  }

  void take_up() {
    journal_->replay([this](std::string_view record) { mux(*packet_from_record(record)); });
    sent_ = journal_->marked_frames();
    const FrameSpool spool(journal_->folder());
    for (av::Frame frame; spool.load(sent_, *(frame = converter_.blank_frame()));) encode(*frame);
    taken_up_ = sent_;
    started_ = Clock::now();
  }

  void encode(AVFrame& frame) {
    if (!encoder_) encoder_ = open_encoder();
    frame.pts = sent_++;
    encoder_->encode(&frame, [this](AVPacket& packet) { receive(packet); });
    if (!clip_.encoding.is_movie() || frames_stand_alone_ || sent_ % chunk_frames != 0) return;
    end_chunk();
    if (!journal_) return;
    journal_->mark(sent_);
    FrameSpool(journal_->folder()).clear();
  }

  void end_chunk() {
    if (encoder_) encoder_->encode(nullptr, [this](AVPacket& packet) { receive(packet); });
    encoder_.reset();
    malloc_trim(0);  // The holes that each encoder leaves in the heap would otherwise add up.
  }

  void receive(AVPacket& packet) {
    if (journal_) journal_->append(packet_record(packet));
    if (journal_ && frames_stand_alone_) journal_->mark(muxed_ + 1);
    mux(packet);
  }

  void mux(AVPacket& packet) {
    // Decoding times are counted here, since an encoder gets them wrong for a chunk shorter than its delay.
    if (muxed_ == 0) delay_ = packet.dts < 0 && packet.dts >= -deepest_reordering ? -packet.dts : 0;
    packet.dts = muxed_++ - delay_;
    sink_(packet);
    if (soundtrack_) soundtrack_->keep_up_with(muxed_);
  }

  Clip clip_;
  FrameConverter converter_;
  std::unique_ptr<Journal> journal_;
  Muxer muxer_;
  std::optional<Encoder> encoder_;
  Encoder::Sink sink_;
  bool frames_stand_alone_;
  std::optional<Soundtrack> soundtrack_;
  std::int64_t taken_up_ = 0;
  std::int64_t sent_ = 0;
  std::int64_t muxed_ = 0;
  std::int64_t delay_ = 0;
  Clock::time_point started_ = Clock::now();
};

}  // namespace

std::unique_ptr<Writer> make_video_writer(const Clip& clip, std::unique_ptr<Sound> sound) {
  return std::make_unique<VideoWriter>(clip, std::move(sound));
}

}  // namespace starfx

#include "media/read/sound.h"

extern "C" {
#include <libavutil/opt.h>
#include <libswresample/swresample.h>
}

#include <algorithm>
#include <deque>
#include <vector>

#include "media/read/demuxer.h"
#include "os/interrupt.h"

namespace starfx {
namespace {

class SoundFile final : public Sound {
 public:
  SoundFile(const Path& path, int sample_rate) : demuxer_(path, AVMEDIA_TYPE_AUDIO), sample_rate_(sample_rate) {
    decode_more();
  }

  int sample_rate() const override { return sample_rate_; }

  std::size_t read(std::span<float> samples) override {
    while (ready_.size() < samples.size() && !ended_) decode_more();
    const auto count = static_cast<std::ptrdiff_t>(std::min(ready_.size(), samples.size()));
    std::fill(std::copy_n(ready_.begin(), count, samples.begin()), samples.end(), 0.0F);
    ready_.erase(ready_.begin(), ready_.begin() + count);
    return count;
  }

 private:
  void decode_more() {
    const av::Frame frame = demuxer_.next_frame();
    ended_ = !frame;
    const bool changed = frame && last_ &&
                         (frame->sample_rate != last_->sample_rate || frame->format != last_->format ||
                          frame->ch_layout.nb_channels != last_->ch_layout.nb_channels);
    if (resampler_ && (ended_ || changed)) resample(nullptr);
    if (ended_) return;
    if (!resampler_ || changed) open_resampler(*frame);
    resample(frame.get());
  }

  void open_resampler(AVFrame& frame) {
    last_.reset(av::allocated(av_frame_clone(&frame)));
    AVChannelLayout stereo{};
    av_channel_layout_default(&stereo, 2);
    if (frame.ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
      av_channel_layout_default(&frame.ch_layout, frame.ch_layout.nb_channels);
    SwrContext* created = nullptr;
    demuxer_.check(swr_alloc_set_opts2(&created, &stereo, AV_SAMPLE_FMT_FLT, sample_rate_, &frame.ch_layout,
                                       static_cast<AVSampleFormat>(frame.format), frame.sample_rate, 0, nullptr));
    resampler_.reset(created);
    // Mono keeps its level on both sides, and a downmix is scaled so that it cannot clip.
    constexpr std::array<double, 2> both_sides{1, 1};
    if (frame.ch_layout.nb_channels == 1) demuxer_.check(swr_set_matrix(created, both_sides.data(), 1));
    demuxer_.check(av_opt_set_double(created, "rematrix_maxval", 1, 0));
    demuxer_.check(swr_init(created));
  }

  /// A null frame drains the resampler.
  void resample(const AVFrame* frame) {
    const int given = frame ? frame->nb_samples : 0;
    const int room = swr_get_out_samples(resampler_.get(), given);
    demuxer_.check(room);
    std::vector<float> samples(2 * static_cast<std::size_t>(room) + 2);
    auto* out = reinterpret_cast<std::uint8_t*>(samples.data());
    const int made = swr_convert(resampler_.get(), &out, room,
                                 frame ? const_cast<const std::uint8_t**>(frame->extended_data) : nullptr, given);
    demuxer_.check(made);
    ready_.insert(ready_.end(), samples.begin(), samples.begin() + 2 * made);
  }

  Demuxer demuxer_;
  int sample_rate_;
  Handle<SwrContext, swr_free> resampler_;
  av::Frame last_;  ///< The frame that the resampler was set up for.
  std::deque<float> ready_;
  bool ended_ = false;
};

}  // namespace

void Sound::skip(std::int64_t pairs) {
  std::vector<float> block(1 << 16);
  for (auto left = static_cast<std::size_t>(2 * pairs); left > 0;) {
    throw_if_interrupted();
    const std::size_t wanted = std::min(left, block.size());
    if (read(std::span(block).first(wanted)) < wanted) return;
    left -= wanted;
  }
}

std::unique_ptr<Sound> open_sound(const Path& path, int sample_rate) {
  return std::make_unique<SoundFile>(path, sample_rate);
}

}  // namespace starfx

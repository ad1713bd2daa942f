#include "media/read/video_reader.h"

#include <algorithm>

#include "base/error.h"
#include "media/read/demuxer.h"
#include "media/read/frame_unpacking.h"

namespace starfx {

struct VideoReader::State {
  Demuxer demuxer;
  av::Frame current;
  av::Frame next;
  std::int64_t first_timestamp = 0;
  double next_time = 0;

  void read_ahead() {
    next = demuxer.next_frame();
    const AVStream& stream = demuxer.stream();
    const AVRational rate = stream.avg_frame_rate.num > 0 ? stream.avg_frame_rate : AVRational{25, 1};
    const bool is_timed =
        next && next->best_effort_timestamp != AV_NOPTS_VALUE && first_timestamp != AV_NOPTS_VALUE;
    next_time = is_timed
                    ? static_cast<double>(next->best_effort_timestamp - first_timestamp) * av_q2d(stream.time_base)
                    : next_time + 1 / av_q2d(rate);
  }
};

VideoReader::VideoReader(const Path& path) : state_(new State{Demuxer(path, AVMEDIA_TYPE_VIDEO)}) {
  state_->current = state_->demuxer.next_frame();
  if (!state_->current) throw InputError("{} holds no picture", path.string());
  state_->first_timestamp = state_->current->best_effort_timestamp;
  state_->read_ahead();
}

VideoReader::VideoReader(VideoReader&&) noexcept = default;
VideoReader& VideoReader::operator=(VideoReader&&) noexcept = default;
VideoReader::~VideoReader() = default;

bool VideoReader::advance() {
  if (is_at_last()) return false;
  state_->current = std::move(state_->next);
  state_->read_ahead();
  return true;
}

double VideoReader::next_time() const { return state_->next_time; }

bool VideoReader::is_at_last() const { return !state_->next; }

Image VideoReader::image() const { return unpack_frame(*state_->current, state_->demuxer.stream()); }

Image read_image(const Path& path) { return VideoReader(path).image(); }

}  // namespace starfx

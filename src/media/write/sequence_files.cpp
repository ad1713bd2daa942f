#include "media/write/sequence_files.h"

#include "base/error.h"
#include "os/atomic_file.h"

namespace starfx {
namespace {

/// The journal's one record, from a run without --resume: the files that it found were its to replace.
constexpr std::string_view replacing = "replace";

}  // namespace

SequenceFiles::SequenceFiles(const Clip& clip) : clip_(clip), may_replace_(!clip.resume) {
  if (clip.name.is_plain_file()) const AtomicFile trial(clip.name.for_frame(clip.frames.first));
  if (clip.frames.count == 1) return;
  // Shards share a folder, so each has a journal of its own.
  journal_ = std::make_unique<Journal>(
      clip.name.path(), clip.shard ? fmt::format(".{}-of-{}", clip.shard->index, clip.shard->count) : "", clip.job,
      clip.resume);
  journal_->replay([this](std::string_view) { may_replace_ = true; });
  taken_up_ = journal_->marked_frames();
  if (clip.resume) return;
  journal_->append(replacing);
  journal_->mark(0);
}

bool SequenceFiles::has(std::int64_t frame) const {
  return frame - clip_.frames.first < taken_up_ && file_exists(clip_.name.for_frame(frame));
}

void SequenceFiles::write(std::int64_t frame, std::string_view bytes) {
  const Path path = clip_.name.for_frame(frame);
  if (may_replace_ || !file_exists(path)) {
    AtomicFile file(path, journal_ ? journal_->folder() : Path());
    file.write(bytes);
    file.commit();
  } else if (read_bytes(path, SIZE_MAX) != bytes) {
    if (journal_ && journal_->marked_frames() == 0) journal_->discard();
    throw InputError(
        "{} was made with other settings, so there is nothing to resume; leave out --resume to replace it",
        path.string());
  }
  if (journal_) journal_->mark(std::max(taken_up_, frame - clip_.frames.first + 1));
}

void SequenceFiles::finish() {
  if (journal_) journal_->discard();
}

}  // namespace starfx

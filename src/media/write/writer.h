#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "base/handle.h"
#include "base/image.h"
#include "base/shard.h"
#include "media/read/sound.h"
#include "media/write/encoding.h"
#include "media/write/output_name.h"

namespace starfx {

/// Everything about an output that is known before its first frame.
struct Clip {
  OutputName name;
  Encoding encoding;
  Size size;
  Rational fps;
  FrameRange frames;  ///< Those to be written.
  FrameRange whole;   ///< The same, or those of all shards together.
  std::optional<Shard> shard;
  std::string job;  ///< The same for two clips only if their frames may be mixed.
  bool resume = false;
};

/// Writes a clip, in two steps a frame so that the slow one can run in parallel.
class Writer : Pinned {
 public:
  /// The second step. Commits must run one at a time, in order of frame.
  using Commit = std::function<void()>;

  /// Whether a resumed run already has this frame, which is then not to be prepared.
  virtual bool has(std::int64_t) const { return false; }
  /// Converts or compresses a frame. Thread-safe.
  virtual Commit prepare(std::int64_t frame, Image image) = 0;
  /// Completes the output. A writer destroyed before this leaves nothing unfinished behind.
  virtual void finish() = 0;
};

/// `sound` may be null. Anything wrong with the destination or the encoder's options is thrown from here.
std::unique_ptr<Writer> make_writer(const Clip& clip, std::unique_ptr<Sound> sound);

}  // namespace starfx

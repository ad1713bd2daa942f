#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "media/resume/journal.h"
#include "media/write/writer.h"

namespace starfx {

/// Writes the files of a still or a sequence, and knows which of them a killed run has already written.
class SequenceFiles {
 public:
  /// Fails at once if the folder cannot be written.
  explicit SequenceFiles(const Clip& clip);

  /// Thread-safe.
  bool has(std::int64_t frame) const;
  /// In order of frame.
  void write(std::int64_t frame, std::string_view bytes);
  void finish();

 private:
  Clip clip_;
  std::unique_ptr<Journal> journal_;
  std::int64_t taken_up_ = 0;
  bool may_replace_ = true;
};

}  // namespace starfx

#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <string>
#include <string_view>

#include "base/handle.h"
#include "os/files.h"

namespace starfx {

/// What lets a killed render carry on: a hidden folder beside the output, holding a log of records. A mark in the
/// log says that the records before it complete so many frames. docs/clusters.md gives the format.
class Journal : Pinned {
 public:
  /// With `resume`, takes up what an earlier run left, or throws an InputError if that was another `job`.
  /// Without it, starts afresh.
  Journal(const Path& output, std::string_view suffix, const std::string& job, bool resume);
  /// The folder stays if `resume` was asked for or the work took a while, unless `discard` was called.
  ~Journal() override;

  const Path& folder() const { return folder_; }
  std::int64_t marked_frames() const { return marked_frames_; }

  /// Hands over the records of earlier runs.
  void replay(const std::function<void(std::string_view)>& use);
  void append(std::string_view record);
  void mark(std::int64_t frames);
  void discard() { keep_ = false, is_discarded_ = true; }

 private:
  /// Reads from the start, as far as `end` or the first record that is cut short or damaged.
  void scan(long end, const std::function<void(char kind, std::string_view)>& use);
  void take_up(const std::string& header, const Path& output);
  void write(char kind, std::string_view record);
  void check(bool succeeded) const;

  Path output_;
  Path folder_;
  Handle<std::FILE, std::fclose> log_;
  long marked_length_ = 0;
  std::int64_t marked_frames_ = 0;
  bool keep_;
  bool is_discarded_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace starfx

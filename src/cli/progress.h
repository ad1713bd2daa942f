#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>

#include "base/handle.h"

namespace starfx::cli {

/// Shows how far a render has come, on stderr: a bar in a terminal, and a line for each quarter in a log.
/// `update` and `interject` may come from different threads.
class Progress : Pinned {
 public:
  Progress(std::int64_t total, bool quiet);
  ~Progress() override;

  void update(std::int64_t done);
  /// Prints a line above the bar.
  void interject(const std::string& text);
  /// Replaces the bar with a closing line about `subject`.
  void finish(const std::string& subject);

  double elapsed_seconds() const;

 private:
  using Clock = std::chrono::steady_clock;

  void erase_bar();

  std::mutex mutex_;
  std::int64_t total_;
  bool quiet_;
  bool is_terminal_;
  Clock::time_point start_ = Clock::now();
  std::int64_t first_frame_ = 0;
  double first_frame_seconds_ = 0;  ///< Set-up, warm-up and resumed frames say nothing about the rate to come.
  double last_shown_seconds_ = 0;
  std::int64_t quarters_logged_ = 0;
  bool bar_is_shown_ = false;
};

}  // namespace starfx::cli

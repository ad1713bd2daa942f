#include "cli/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "cli/messages.h"

namespace starfx::cli {
namespace {

constexpr double redraw_interval = 0.1;
constexpr double least_log_interval = 1;

std::string clock_time(double seconds) {
  const long whole = std::lround(seconds);
  if (whole >= 3600) return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

std::string bar(double share, std::size_t text_length) {
  winsize terminal{};
  const int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) == 0 && terminal.ws_col ? terminal.ws_col : 80;
  const int width = std::clamp(columns - static_cast<int>(text_length) - 4, 0, 40);
  const auto filled = static_cast<std::size_t>(share * width);
  return fmt::format("[{:.<{}}]", std::string(filled, '#'), width);
}

}  // namespace

Progress::Progress(std::int64_t total, bool quiet)
    : total_(total), quiet_(quiet), is_terminal_(isatty(STDERR_FILENO)) {}

Progress::~Progress() { erase_bar(); }

double Progress::elapsed_seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

void Progress::update(std::int64_t done) {
  const std::lock_guard lock(mutex_);
  const double now = elapsed_seconds();
  if (first_frame_ == 0) {
    first_frame_ = done;
    first_frame_seconds_ = now;
  }
  const std::int64_t quarters = 4 * done / total_;
  const double waited = now - last_shown_seconds_;
  const bool is_due =
      is_terminal_ ? waited >= redraw_interval : quarters > quarters_logged_ && waited >= least_log_interval;
  if (quiet_ || !is_due || done == total_) return;
  last_shown_seconds_ = now;
  quarters_logged_ = quarters;

  const double rate =
      done == first_frame_ ? 1 / now : static_cast<double>(done - first_frame_) / (now - first_frame_seconds_);
  const std::string text = fmt::format("{}/{} frames, {:.1f} fps, {} left", done, total_, rate,
                                       clock_time(static_cast<double>(total_ - done) / rate));
  if (!is_terminal_) return print_notice(text);
  print_status(fmt::format("\r{} {}\033[K",
                           bar(static_cast<double>(done) / static_cast<double>(total_), text.size()), text));
  bar_is_shown_ = true;
}

void Progress::interject(const std::string& text) {
  const std::lock_guard lock(mutex_);
  erase_bar();
  if (!quiet_) print_notice(text);
}

void Progress::finish(const std::string& subject) {
  erase_bar();
  if (!quiet_)
    print_notice(fmt::format("wrote {}: {} frame{} in {:.1f} s", subject, total_, total_ == 1 ? "" : "s",
                             elapsed_seconds()));
}

void Progress::erase_bar() {
  if (std::exchange(bar_is_shown_, false)) print_status("\r\033[K");
}

}  // namespace starfx::cli

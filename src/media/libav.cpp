#include "media/libav.h"

#include <array>
#include <cstdarg>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace starfx::av {
namespace {

thread_local std::string complaints;

void collect(void*, int level, const char* format, va_list arguments) {
  constexpr std::size_t longest = 600;
  if (level > AV_LOG_WARNING) return;
  std::array<char, 256> line{};
  std::vsnprintf(line.data(), line.size(), format, arguments);
  if (complaints.size() > longest) complaints.clear();
  complaints += line.data();
}

}  // namespace

void capture_log() {
  static std::once_flag once;
  std::call_once(once, [] { av_log_set_callback(collect); });
}

std::string take_log() { return replace_all(trim(std::exchange(complaints, {})), "\n", " "); }

std::string describe(int error) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> meaning{};
  av_strerror(error, meaning.data(), meaning.size());
  const std::string log = take_log();
  return log.empty() ? meaning.data() : fmt::format("{} ({})", meaning.data(), log);
}

void check(int result, std::string_view action) {
  if (result < 0) throw MachineError("cannot {}: {}", action, describe(result));
}

}  // namespace starfx::av

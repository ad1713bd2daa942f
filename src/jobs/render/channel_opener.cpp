#include "jobs/render/channel_opener.h"

#include <set>

#include "base/error.h"
#include "media/read/feeds.h"

namespace starfx {

ChannelOpener open_channels_from_files(Rational fps, Notify notice) {
  // A cross-faded loop opens its channels twice.
  const auto told = std::make_shared<std::set<std::string>>();
  return [fps, notice = std::move(notice), told](const Effect& effect, const Channel& channel) {
    if (channel.media.file.empty()) {
      const bool has_message = !channel.missing_message.empty();
      const std::string message = fmt::format(
          "{}: {}--channel {}=FILE", effect.name,
          has_message ? channel.missing_message : "a picture is missing; supply it with ", channel.name);
      if (channel.media.generated == Generated::none) throw InputError("{}", message);
      if (has_message && told->insert(message).second) notice(message);
    }
    return open_feed(channel.media, fps);
  };
}

}  // namespace starfx

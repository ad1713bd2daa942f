#include "import/channel_setting.h"

#include "base/choices.h"
#include "os/files.h"

namespace starfx {
namespace {

/// Returns false if `text` is no option, and so belongs to the file's name.
bool read_channel_option(std::string_view text, ChannelSetting& channel) {
  const auto pair = split_once(text, "=");
  if (!pair || !is_identifier(pair->first) || contains(pair->second, ".")) return false;
  const auto [key, value] = *pair;
  choose("channel option", key, {"filter", "wrap", "type", "flip"});
  if (key == "filter") channel.filter = static_cast<Filter>(choose(key, value, filter_names));
  if (key == "wrap") channel.wrap = static_cast<Wrap>(choose(key, value, wrap_names));
  if (key == "type") channel.kind = static_cast<TextureKind>(choose(key, value, texture_kind_names));
  if (key == "flip") channel.flip = parse_bool(value);
  return true;
}

}  // namespace

ChannelSetting parse_channel(std::string_view text, const Path& folder) {
  auto [name, file] = parse_pair(text, "N=FILE");
  ChannelSetting channel{.name = name};
  for (std::size_t comma = 0; (comma = file.rfind(',')) != std::string::npos; file.resize(comma)) {
    if (!read_channel_option(std::string_view(file).substr(comma + 1), channel)) break;
  }
  if (file.empty()) throw InputError("'{}' names no file", text);
  channel.file = folder / file;
  return channel;
}

std::string channel_text(const ChannelSetting& channel, const Path& folder) {
  std::string text = channel.name + "=" + relative_to(folder, channel.file);
  if (channel.filter) text += ",filter=" + filter_names[static_cast<std::size_t>(*channel.filter)];
  if (channel.wrap) text += ",wrap=" + wrap_names[static_cast<std::size_t>(*channel.wrap)];
  if (channel.flip) text += fmt::format(",flip={}", *channel.flip);
  if (channel.kind) text += ",type=" + texture_kind_names[static_cast<std::size_t>(*channel.kind)];
  return text;
}

void supply(Channel& channel, const ChannelSetting& setting) {
  if (!file_exists(setting.file))
    throw InputError("cannot read {}: No such file or directory", setting.file.string());
  MediaSource& media = channel.media;
  const TextureKind kind = setting.kind.value_or(
      lower_case(setting.file.extension().string()) == ".bin" ? TextureKind::volume : media.kind);
  // A cubemap's faces are stored the way up that OpenGL wants them.
  media.flip = setting.flip.value_or(media.flip && (kind == media.kind || kind == TextureKind::flat) &&
                                     kind != TextureKind::cube);
  media.kind = kind;
  media.file = setting.file;
  channel.filter = setting.filter;
  channel.wrap = setting.wrap;
}

}  // namespace starfx

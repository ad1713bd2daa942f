#include "settings/option_values.h"

#include <cmath>

#include "base/choices.h"
#include "import/effect_folder.h"

namespace starfx {
namespace {

struct NamedSize {
  std::string_view name;
  Size size;
};

constexpr std::array<NamedSize, 10> named_sizes{{
    {"240p", {426, 240}},
    {"360p", {640, 360}},
    {"480p", {854, 480}},
    {"720p", {1280, 720}},
    {"1080p", {1920, 1080}},
    {"1440p", {2560, 1440}},
    {"2160p", {3840, 2160}},
    {"4320p", {7680, 4320}},
    {"4k", {3840, 2160}},
    {"8k", {7680, 4320}},
}};

constexpr std::size_t max_frame_area = 1 << 30;
constexpr double min_fps = 0.001;
constexpr double max_fps = 1000;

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

Size parse_size(std::string_view text) {
  const std::string name = replace_all(lower_case(trim(text)), "×", "x");
  if (const auto sides = split_once(name, "x")) {
    const Size size{static_cast<int>(parse_integer(sides->first, 1, max_frame_side)),
                    static_cast<int>(parse_integer(sides->second, 1, max_frame_side))};
    if (size.area() > max_frame_area)
      throw InputError("{} is over the limit of {} pixels, which is 32768x32768", text, max_frame_area);
    return size;
  }
  return in_context("not WIDTHxHEIGHT", [&] { return require_named(named_sizes, "size", name).size; });
}

Rational parse_fps(std::string_view text) {
  if (const auto ratio = split_once(text, "/")) {
    const Rational fps =
        Rational::reduced(parse_integer(ratio->first, 1, 1000000), parse_integer(ratio->second, 1, 1000000));
    if (fps.value() < min_fps || fps.value() > max_fps) {
      throw InputError("{} is outside the range {} to {}", text, min_fps, max_fps);
    }
    return fps;
  }
  const double fps = parse_number(text, min_fps, max_fps);
  for (const int whole : {15, 24, 30, 48, 60, 120, 240}) {
    const Rational ntsc{whole * 1000, 1001};
    if (std::abs(fps - ntsc.value()) < 0.005) return ntsc;
  }
  if (std::abs(fps * 1000 - std::round(fps * 1000)) > 1e-6) {
    throw InputError("{} has more than three decimals; write it as a ratio, such as 100/3", text);
  }
  return Rational::reduced(std::llround(fps * 1000), 1000);
}

FrameRange parse_frames(std::string_view text) {
  if (contains(text, ",") || trim(text).find('-', 1) != std::string_view::npos) {
    throw InputError("'{}' is not N or A..B", text);
  }
  const auto [from, to] = split_once(text, "..").value_or(std::pair{text, text});
  const std::int64_t first = parse_integer(from, 0, max_frame_number);
  const std::int64_t last = parse_integer(to, 0, max_frame_number);
  if (last < first) throw InputError("{} ends before it starts; did you mean {}..{}?", text, last, first);
  return {first, last - first + 1};
}

std::pair<std::string, std::string> parse_pair(std::string_view text, std::string_view form) {
  const auto pair = split_once(text, "=");
  if (!pair || pair->first.empty()) throw InputError("'{}' is not {}", text, form);
  return {std::string(pair->first), std::string(pair->second)};
}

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

bool is_link(std::string_view effect) {
  return contains(effect, "://") || contains(effect, "fieldplay/?") || contains(effect, "fieldplay/#?");
}

bool is_effect_path(std::string_view effect) {
  const Strings names = built_in_effect_names();
  return !is_link(effect) && std::ranges::find(names, effect) == names.end();
}

std::string relative_to(const Path& folder, const Path& path) {
  return std::filesystem::proximate(std::filesystem::absolute(path), std::filesystem::absolute(folder / "."))
      .string();
}

}  // namespace starfx

#include "settings/option_values.h"

#include <array>
#include <cmath>

#include "base/choices.h"
#include "settings/timing.h"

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

std::string size_text(Size size) { return fmt::format("{}x{}", size.width, size.height); }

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

std::string frames_text(FrameRange frames) { return fmt::format("{}..{}", frames.first, frames.last()); }

Shard parse_shard(std::string_view text) {
  const auto parts = split_once(text, "/");
  if (!parts) throw InputError("'{}' is not I/N", text);
  const std::int64_t count = parse_integer(parts->second, 1, 1000000);
  return {parse_integer(parts->first, 1, count), count};
}

std::string parse_define(std::string_view text) {
  if (!is_identifier(trim(text.substr(0, text.find_first_of("=(")))) || contains(text, "\n"))
    throw InputError("'{}' is not NAME or NAME=VALUE", text);
  return std::string(text);
}

}  // namespace starfx

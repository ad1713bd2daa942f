#include "media/resume/part_label.h"

#include "base/error.h"
#include "base/text.h"

namespace starfx {
namespace {

constexpr std::string_view label_start = "starfx part, version ";
constexpr int label_version = 1;

}  // namespace

std::string part_comment(const PartLabel& label) {
  return fmt::format("{}{}, job {}, shard {}, frames {}+{}, fps {}/{}", label_start, label_version, label.job,
                     label.shard.text(), label.frames.first, label.frames.count, label.fps.num, label.fps.den);
}

PartLabel parse_part_comment(std::string_view comment) {
  if (!comment.starts_with(label_start)) throw InputError("it was not made by 'starfx render --shard'");
  const auto fields = split(comment.substr(label_start.size()), ", ");
  if (fields[0] != std::to_string(label_version))
    throw InputError("it is a part of version {}, which needs a later starfx", fields[0]);
  const auto value = [&](std::size_t field) {
    return field < fields.size() ? split(fields[field], " ").back() : "";
  };
  const auto pair = [&](std::size_t field, std::string_view separator, std::int64_t least_first) {
    const auto [first, second] = split_once(value(field), separator).value_or(std::pair{"", ""});
    return in_context("its label is damaged", [&, a = first, b = second] {
      return std::pair{parse_integer(a, least_first, INT32_MAX), parse_integer(b, 1, INT32_MAX)};
    });
  };
  const auto [index, count] = pair(2, "/", 1);
  const auto [first, length] = pair(3, "+", 0);
  const auto [num, den] = pair(4, "/", 1);
  if (index > count) throw InputError("its label is damaged");
  return {std::string(value(1)), {index, count}, {first, length}, {num, den}};
}

}  // namespace starfx

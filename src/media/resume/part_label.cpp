#include "media/resume/part_label.h"

#include "base/error.h"
#include "base/text.h"

namespace starfx {
namespace {

constexpr std::string_view label_start = "starfx part, version ";
constexpr int label_version = 2;

}  // namespace

std::string part_comment(const PartLabel& label) {
  return fmt::format("{}{}, job {}, shard {}, frames {}+{}, fps {}/{}\n{}", label_start, label_version,
                     label.version_1_fingerprint, label.shard.text(), label.frames.first, label.frames.count,
                     label.fps.num, label.fps.den, label.recipe->text());
}

PartLabel parse_part_comment(std::string_view comment) {
  if (!comment.starts_with(label_start)) throw InputError("it was not made by 'starfx render --shard'");
  const std::string_view first_line = split(comment, "\n").front();
  const auto fields = split(first_line.substr(label_start.size()), ", ");
  const bool has_recipe = fields[0] != "1";
  if (has_recipe && fields[0] != std::to_string(label_version))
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
  return {.version_1_fingerprint = std::string(value(1)),
          .shard = {index, count},
          .frames = {first, length},
          .fps = {num, den},
          .recipe = has_recipe ? std::optional(Recipe::parse(comment.substr(first_line.size()))) : std::nullopt};
}

}  // namespace starfx

#pragma once

#include <string>
#include <string_view>

#include "base/shard.h"

namespace starfx {

/// What a shard's video says about itself, in its container's comment.
struct PartLabel {
  std::string job;
  Shard shard;
  FrameRange frames;
  Rational fps;
};

std::string part_comment(const PartLabel& label);
/// Throws an InputError if `comment` is not such a label.
PartLabel parse_part_comment(std::string_view comment);

}  // namespace starfx

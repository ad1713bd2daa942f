#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/shard.h"
#include "media/resume/recipe.h"

namespace starfx {

/// What a shard's video says about itself, in its container's comment.
struct PartLabel {
  std::string version_1_fingerprint;  ///< Lets the parts of release 0.1.0 merge with later ones.
  Shard shard;
  FrameRange frames;
  Rational fps;
  std::optional<Recipe> recipe;  ///< Missing from the parts of release 0.1.0.
};

/// The label as text. It must have a recipe.
std::string part_comment(const PartLabel& label);
/// Throws an InputError if `comment` is not such a label.
PartLabel parse_part_comment(std::string_view comment);

}  // namespace starfx

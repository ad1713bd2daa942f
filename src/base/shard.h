#pragma once

#include "base/rational.h"

namespace starfx {

/// Part `index` of `count`, counted from 1.
struct Shard {
  std::int64_t index = 1;
  std::int64_t count = 1;

  /// The parts are contiguous, cover `whole`, and differ in length by at most one.
  FrameRange of(FrameRange whole) const {
    const auto boundary = [&](std::int64_t parts) { return whole.count * parts / count; };
    return {whole.first + boundary(index - 1), boundary(index) - boundary(index - 1)};
  }
  std::string text() const { return std::to_string(index) + "/" + std::to_string(count); }
};

}  // namespace starfx

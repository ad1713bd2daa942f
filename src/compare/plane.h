#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/image.h"

namespace starfx {

/// One channel of a picture, top row first.
struct Plane {
  Size size;
  std::vector<float> values = std::vector<float>(size.area());
};

/// Red, green, blue and alpha from 0 to 1, with the colours as they show over black.
using Planes = std::array<Plane, 4>;
Planes planes_of(const Image& image);

/// Convolves with `across` along rows and `down` along columns. Both have odd lengths, and the edges repeat.
Plane convolved(const Plane& plane, std::span<const float> across, std::span<const float> down);

}  // namespace starfx

#include "compare/plane.h"

#include <algorithm>
#include <cmath>

namespace starfx {

Planes planes_of(const Image& image) {
  const Size size = image.size();
  Planes planes{Plane{size}, Plane{size}, Plane{size}, Plane{size}};
  for (std::size_t i = 0; i < size.area(); ++i) {
    const auto sample = [&](int channel) {
      const auto y = static_cast<int>(i / size.width);
      const std::size_t at = 4 * (i % size.width) + channel;
      const float value = image.type() == ComponentType::u8
                              ? static_cast<float>(image.row<std::uint8_t>(y)[at]) / 255
                              : image.row<float>(y)[at];
      return std::isfinite(value) ? value : unit_clamp(value);
    };
    planes[3].values[i] = sample(3);
    for (int c = 0; c < 3; ++c) planes[c].values[i] = sample(c) * planes[3].values[i];
  }
  return planes;
}

Planes displayed(Planes planes, float white) {
  for (Plane& plane : planes) {
    for (float& value : plane.values) value = unit_clamp(value / white);
  }
  return planes;
}

Plane convolved(const Plane& plane, std::span<const float> across, std::span<const float> down) {
  const int width = plane.size.width;
  const int height = plane.size.height;
  const auto reach = static_cast<int>(across.size() / 2);
  Plane result{plane.size};
  std::vector<float> padded(width + 2 * reach);
  for (int y = 0; y < height; ++y) {
    std::ranges::fill(padded, 0.0F);
    for (int tap = 0; tap < std::ssize(down); ++tap) {
      const float* row = &plane.values[static_cast<std::size_t>(std::clamp<int>(
                                           y + tap - static_cast<int>(down.size() / 2), 0, height - 1)) *
                                       width];
      for (int x = 0; x < width; ++x) padded[reach + x] += down[tap] * row[x];
    }
    std::fill_n(padded.begin(), reach, padded[reach]);
    std::fill_n(padded.rbegin(), reach, padded[reach + width - 1]);
    float* out = &result.values[static_cast<std::size_t>(y) * width];
    for (int tap = 0; tap < std::ssize(across); ++tap) {
      for (int x = 0; x < width; ++x) out[x] += across[tap] * padded[x + tap];
    }
  }
  return result;
}

}  // namespace starfx

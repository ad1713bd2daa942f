#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>

#include "engine/cpu/library/texture_layout.h"

namespace starfx::cpu {

/// In pixels, from the canvas's bottom left corner.
struct Corner {
  double x = 0;
  double y = 0;
};

/// Neighbouring pixels along one axis. By default there are none.
struct PixelRange {
  int begin = INT_MAX;
  int end = 0;

  void include(PixelRange other) {
    if (other.begin < other.end) *this = {std::min(begin, other.begin), std::max(end, other.end)};
  }

  /// A bit for each of its pixels in the block's row that starts at `x`.
  std::uint64_t bits_from(int x) const {
    const auto below = [&](int limit) { return (1U << std::clamp(limit - x, 0, block_side)) - 1; };
    return below(end) & ~below(begin);
  }
};

/// Finds the pixels whose centres a triangle holds. An edge is always followed upwards, so two triangles that share
/// it find the same crossing, and each pixel goes to exactly one of them.
class Triangle {
 public:
  Triangle() = default;
  explicit Triangle(const std::array<Corner, 3>& corners) : sorted_(corners) {
    std::ranges::sort(sorted_, {}, &Corner::y);
    const auto slope = [&](int from, int to) {
      return (sorted_[to].x - sorted_[from].x) / (sorted_[to].y - sorted_[from].y);
    };
    slopes_ = {slope(0, 1), slope(1, 2), slope(0, 2)};
  }

  PixelRange rows(int height) const {
    return {first_pixel_from(sorted_[0].y, height), first_pixel_from(sorted_[2].y, height)};
  }

  PixelRange columns(int row, int width) const {
    const double centre = row + .5;
    if (centre < sorted_[0].y || centre >= sorted_[2].y) return {};
    const int part = centre < sorted_[1].y ? 0 : 1;
    const int one = first_pixel_from(sorted_[part].x + (centre - sorted_[part].y) * slopes_[part], width);
    const int other = first_pixel_from(sorted_[0].x + (centre - sorted_[0].y) * slopes_[2], width);
    return {std::min(one, other), std::max(one, other)};
  }

 private:
  /// The first pixel whose centre is at or past `position`, from 0 to `limit`.
  static int first_pixel_from(double position, int limit) {
    return limit - static_cast<int>(std::min(std::max(limit + .5 - position, 0.0), static_cast<double>(limit)));
  }

  std::array<Corner, 3> sorted_;
  std::array<double, 3> slopes_{};
};

}  // namespace starfx::cpu

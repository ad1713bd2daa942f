#include "cpu/engine/rasteriser.h"

#include <cmath>

#include "cpu/engine/pipeline.h"
#include "cpu/shader/module_index.h"

namespace starfx::cpu {
namespace {

constexpr int band_height = 32;

/// The first pixel whose centre is at or past `position`, from 0 to `limit`.
int first_pixel_from(double position, int limit) {
  const double pixel = std::clamp(position - .5, 0.0, static_cast<double>(limit));
  return static_cast<int>(pixel) + (static_cast<int>(pixel) < pixel ? 1 : 0);
}

/// The pixels of one row that a triangle covers.
struct Run {
  int begin = 0;
  int end = 0;

  std::uint64_t bits_from(int x) const {
    const auto below = [&](int limit) { return (1U << std::clamp(limit - x, 0, block_side)) - 1; };
    return below(end) & ~below(begin);
  }
};

}  // namespace

Rasteriser::Rasteriser(const Launch& fragment, const Canvas& canvas, Primitive primitive, std::uint32_t* vertices,
                       int count, std::uint32_t words)
    : fragment_(fragment),
      canvas_(canvas),
      corners_(primitive == Primitive::points ? 1 : 3),
      vertices_(vertices),
      words_(words),
      bands_((canvas.area.height + band_height - 1) / band_height) {
  for (int first = 0; first + corners_ <= count; first += corners_) {
    if (is_in_depth(first)) place(first);
  }
}

void Rasteriser::draw_band(int band, std::uint32_t* scratch) const {
  std::vector<std::uint32_t> inputs(vertices_input + 3 * words_);
  for (const int first : bands_[band]) {
    std::uint32_t* next = &inputs[vertices_input + (3 - corners_) * words_];
    for (int vertex = first; vertex < first + corners_; ++vertex) {
      for (std::size_t word = 0; word < words_; ++word) *next++ = vertices_[word * vertices_a_batch + vertex];
    }
    if (corners_ == 3) {
      draw_triangle(first, band * band_height, std::min((band + 1) * band_height, canvas_.area.height),
                    inputs.data(), scratch);
      continue;
    }
    const auto x = static_cast<int>(corner(first).x);
    const auto y = static_cast<int>(corner(first).y);
    const int row = y & (fragment_.rows() - 1);
    fragment_.run_block(canvas_, x - x % block_side, y - row,
                        std::uint64_t{1} << (row * block_side + x % block_side), inputs.data(), scratch);
  }
}

float Rasteriser::coordinate(int vertex, int axis) const {
  return std::bit_cast<float>(vertices_[axis * vertices_a_batch + vertex]);
}

Rasteriser::Corner Rasteriser::corner(int vertex) const { return {coordinate(vertex, 0), coordinate(vertex, 1)}; }

bool Rasteriser::is_in_depth(int first) const {
  int near = 0;
  int far = 0;
  for (int vertex = first; vertex < first + corners_; ++vertex) {
    near += coordinate(vertex, 2) < -coordinate(vertex, 3) || coordinate(vertex, 3) <= 0 ? 1 : 0;
    far += coordinate(vertex, 2) > coordinate(vertex, 3) ? 1 : 0;
  }
  if (near == corners_ || far == corners_) return false;
  if (near + far > 0) throw unsupported("triangles that cross the near or the far plane");
  return true;
}

void Rasteriser::place(int first) {
  const auto [width, height] = canvas_.area;
  Corner low{HUGE_VAL, HUGE_VAL};
  Corner high{-HUGE_VAL, -HUGE_VAL};
  for (int vertex = first; vertex < first + corners_; ++vertex) {
    const double inverse = 1.0 / coordinate(vertex, 3);
    const auto window = [&](int axis, int length) { return (coordinate(vertex, axis) * inverse + 1) / 2 * length; };
    const std::array position{window(0, width), window(1, height), window(2, 1), inverse};
    for (int axis = 0; axis < 4; ++axis)
      vertices_[axis * vertices_a_batch + vertex] =
          std::bit_cast<std::uint32_t>(static_cast<float>(position[axis]));
    const Corner at = corner(vertex);
    if (!std::isfinite(at.x + at.y)) return;
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  if (high.x < 0 || high.y < 0 || low.x >= width || low.y >= height || (corners_ == 3 && low.y == high.y)) return;
  const int last_band = static_cast<int>(std::min<double>(high.y, height - 1)) / band_height;
  for (int band = static_cast<int>(std::max(low.y, 0.0)) / band_height; band <= last_band; ++band)
    bands_[band].push_back(first);
}

/// An edge is always followed upwards, so two triangles that share it find the same crossing, and each pixel goes
/// to exactly one of them.
void Rasteriser::draw_triangle(int first, int bottom, int top, std::uint32_t* inputs,
                               std::uint32_t* scratch) const {
  std::array sorted{corner(first), corner(first + 1), corner(first + 2)};
  std::ranges::sort(sorted, {}, &Corner::y);
  const auto slope = [&](int from, int to) {
    return (sorted[to].x - sorted[from].x) / (sorted[to].y - sorted[from].y);
  };
  const std::array slopes{slope(0, 1), slope(1, 2), slope(0, 2)};
  bottom = std::max(bottom, first_pixel_from(sorted[0].y, top));
  top = first_pixel_from(sorted[2].y, top);

  const int rows = fragment_.rows();
  for (int y = bottom - bottom % rows; y < top; y += rows) {
    std::array<Run, block_side> runs{};
    Run all{canvas_.area.width, 0};
    for (int row = std::max(y, bottom); row < std::min(y + rows, top); ++row) {
      const double centre = row + .5;
      const int part = centre < sorted[1].y ? 0 : 1;
      const int one =
          first_pixel_from(sorted[part].x + (centre - sorted[part].y) * slopes[part], canvas_.area.width);
      const int other = first_pixel_from(sorted[0].x + (centre - sorted[0].y) * slopes[2], canvas_.area.width);
      runs[row - y] = {std::min(one, other), std::max(one, other)};
      if (one != other) all = {std::min({all.begin, one, other}), std::max({all.end, one, other})};
    }
    for (int x = all.begin - all.begin % block_side; x < all.end; x += block_side) {
      std::uint64_t coverage = 0;
      for (int row = 0; row < rows; ++row) coverage |= runs[row].bits_from(x) << row * block_side;
      if (coverage) fragment_.run_block(canvas_, x, y, coverage, inputs, scratch);
    }
  }
}

}  // namespace starfx::cpu

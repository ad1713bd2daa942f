#include "engine/cpu/draw/rasteriser.h"

#include <cmath>

#include "engine/cpu/draw/pipeline.h"
#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {
namespace {

constexpr int band_height = 32;

int corners_of(Primitive primitive) {
  switch (primitive) {
    case Primitive::points: return 1;
    case Primitive::triangles: return 3;
    case Primitive::boxes: break;
  }
  return 6;
}

}  // namespace

Rasteriser::Rasteriser(const Launch& fragment, const Canvas& canvas, Primitive primitive, std::uint32_t* vertices,
                       int count, std::uint32_t words)
    : fragment_(fragment),
      canvas_(canvas),
      corners_(corners_of(primitive)),
      vertices_(vertices),
      words_(words),
      bands_((canvas.area.height + band_height - 1) / band_height) {
  for (int first = 0; first + corners_ <= count; first += corners_) {
    if (passes_depth_clip(first)) bin(first);
  }
}

void Rasteriser::draw_band(int band, std::uint32_t* scratch) const {
  std::vector<std::uint32_t> inputs(vertices_input + 3 * words_);
  // Only a triangle is interpolated. The others' kernels read the last of the three vertices.
  const int copied = corners_ == 3 ? 3 : 1;
  for (const int first : bands_[band]) {
    std::uint32_t* next = &inputs[vertices_input + (3 - copied) * words_];
    for (int vertex = first; vertex < first + copied; ++vertex) {
      for (std::size_t word = 0; word < words_; ++word) *next++ = vertices_[word * vertices_per_batch + vertex];
    }
    if (corners_ == 1) {
      draw_point(first, inputs.data(), scratch);
    } else {
      draw_polygon(first, band, inputs.data(), scratch);
    }
  }
}

float Rasteriser::coordinate(int vertex, int axis) const {
  return std::bit_cast<float>(vertices_[axis * vertices_per_batch + vertex]);
}

Corner Rasteriser::corner(int vertex) const { return {coordinate(vertex, 0), coordinate(vertex, 1)}; }

bool Rasteriser::passes_depth_clip(int first) const {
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

void Rasteriser::bin(int first) {
  const auto [width, height] = canvas_.area;
  Corner low{HUGE_VAL, HUGE_VAL};
  Corner high{-HUGE_VAL, -HUGE_VAL};
  for (int vertex = first; vertex < first + corners_; ++vertex) {
    const double inverse = 1.0 / coordinate(vertex, 3);
    const auto window = [&](int axis, int length) { return (coordinate(vertex, axis) * inverse + 1) / 2 * length; };
    const std::array position{window(0, width), window(1, height), window(2, 1), inverse};
    for (int axis = 0; axis < 4; ++axis)
      vertices_[axis * vertices_per_batch + vertex] =
          std::bit_cast<std::uint32_t>(static_cast<float>(position[axis]));
    const Corner at = corner(vertex);
    if (!std::isfinite(at.x + at.y)) return;
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  if (high.x < 0 || high.y < 0 || low.x >= width || low.y >= height || (corners_ > 1 && low.y == high.y)) return;
  const int last_band = static_cast<int>(std::min<double>(high.y, height - 1)) / band_height;
  for (int band = static_cast<int>(std::max(low.y, 0.0)) / band_height; band <= last_band; ++band)
    bands_[band].push_back(first);
}

void Rasteriser::draw_point(int vertex, std::uint32_t* inputs, std::uint32_t* scratch) const {
  const auto x = static_cast<int>(corner(vertex).x);
  const auto y = static_cast<int>(corner(vertex).y);
  const int column = x % block_side;
  const int row = y & (fragment_.rows() - 1);
  fragment_.run_block(canvas_, x - column, y - row, std::uint64_t{1} << (row * block_side + column), inputs,
                      scratch);
}

/// The two triangles of a box are drawn together, so that the blocks along its diagonal are shaded only once.
void Rasteriser::draw_polygon(int first, int band, std::uint32_t* inputs, std::uint32_t* scratch) const {
  std::array<Triangle, 2> halves;
  PixelRange rows;
  for (int half = 0, vertex = first; vertex < first + corners_; ++half, vertex += 3) {
    halves[half] = Triangle({corner(vertex), corner(vertex + 1), corner(vertex + 2)});
    rows.include(halves[half].rows(canvas_.area.height));
  }
  const int height = fragment_.rows();
  const int top = std::min(rows.end, (band + 1) * band_height);
  std::array<PixelRange, block_side> ranges;
  for (int y = std::max(rows.begin & -height, band * band_height); y < top; y += height) {
    PixelRange all;
    for (int row = 0; row < height; ++row) {
      ranges[row] = {};
      for (const Triangle& half : halves)
        ranges[row].include(y + row < top ? half.columns(y + row, canvas_.area.width) : PixelRange());
      all.include(ranges[row]);
    }
    for (int x = all.begin & -block_side; x < all.end; x += block_side) {
      std::uint64_t coverage = 0;
      for (int row = 0; row < height; ++row) coverage |= ranges[row].bits_from(x) << row * block_side;
      if (coverage) fragment_.run_block(canvas_, x, y, coverage, inputs, scratch);
    }
  }
}

}  // namespace starfx::cpu

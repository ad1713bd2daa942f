#pragma once

#include "engine/cpu/draw/launch.h"
#include "engine/cpu/draw/triangle.h"

namespace starfx::cpu {

/// Draws a batch of shaded vertices as points, triangles or boxes. The canvas is cut into bands, each of which
/// takes its primitives in order, so threads can share the bands out without changing any pixel.
class Rasteriser {
 public:
  /// `vertices` is in the layout that `vertices_per_batch` describes, with `words` for each. Their positions are
  /// turned into window coordinates in place.
  Rasteriser(const Launch& fragment, const Canvas& canvas, Primitive primitive, std::uint32_t* vertices, int count,
             std::uint32_t words);

  int bands() const { return static_cast<int>(bands_.size()); }
  void draw_band(int band, std::uint32_t* scratch) const;

 private:
  float coordinate(int vertex, int axis) const;
  Corner corner(int vertex) const;
  bool passes_depth_clip(int first) const;
  /// Moves a primitive to window coordinates, and adds it to each band that it touches.
  void bin(int first);
  void draw_point(int vertex, std::uint32_t* inputs, std::uint32_t* scratch) const;
  void draw_polygon(int first, int band, std::uint32_t* inputs, std::uint32_t* scratch) const;

  const Launch& fragment_;
  Canvas canvas_;
  int corners_;
  std::uint32_t* vertices_;
  std::uint32_t words_;
  std::vector<std::vector<int>> bands_;  ///< For each band, the first vertex of each primitive in it.
};

}  // namespace starfx::cpu

#pragma once

#include <map>
#include <string>

#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

/// The words of one vertex. Its position comes first, then each `out` variable.
struct VertexLayout {
  static constexpr std::uint32_t position_words = 4;

  std::map<std::string, std::uint32_t> starts;
  std::uint32_t words = position_words;
};

/// What a fragment shader reads of the primitive that it is drawing. The rasteriser has turned each position into
/// window coordinates, with 1 / w in place of w.
class Varyings {
 public:
  /// Without `interpolates`, every value is the last vertex's.
  Varyings(Graph& graph, const VertexLayout& layout, Values centre, bool interpolates)
      : graph_(graph), layout_(layout), centre_(std::move(centre)), interpolates_(interpolates) {}

  Values read(const std::string& name, const Values& zeros, bool is_flat) const;

 private:
  /// One word of all three vertices.
  Values corners(std::uint32_t word) const;
  Value doubled_area() const;
  /// Linear on the screen.
  Value interpolated(const Values& values) const;

  Graph& graph_;
  const VertexLayout& layout_;
  Values centre_;
  bool interpolates_;
};

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/ir/graph.h"
#include "engine/cpu/ir/operations.h"
#include "engine/cpu/library/texture_layout.h"

namespace starfx::cpu {

/// Reads single texels of the texture that a draw binds at `unit`.
class Texels {
 public:
  Texels(Graph& graph, std::uint32_t unit, const SamplerState& state) : graph_(graph), unit_(unit), state_(state) {}

  struct Level {
    Values size;     ///< Width, height and layers.
    Values strides;  ///< In words, along the same axes.
    Value start;
  };
  /// `number` is from 0 to `last_level`.
  Level level(Value number) const;
  Value last_level() const { return word(levels_word) - 1; }

  /// In the texture's own units, since filtering first saves scaling each texel.
  Values raw(Value index) const;
  Values color(const Values& raw) const;

 private:
  Value word(std::uint32_t which) const { return graph_.uniform(unit_ * texture_words + which); }

  Graph& graph_;
  std::uint32_t unit_;
  SamplerState state_;
};

}  // namespace starfx::cpu

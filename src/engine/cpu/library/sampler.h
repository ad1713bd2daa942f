#pragma once

#include <functional>

#include "engine/cpu/library/texels.h"

namespace starfx::cpu {

/// GLSL's texture functions, compiled for one format, filter and wrap.
class Sampler {
 public:
  Sampler(Graph& graph, std::uint32_t unit, const SamplerState& state)
      : graph_(graph), texels_(graph, unit, state), state_(state) {}

  /// How many coordinates address a texel, and how many `sample` takes. They differ for a cube.
  std::size_t dimensions() const { return state_.kind == TextureKind::volume ? 3 : 2; }
  std::size_t coordinates() const { return state_.kind == TextureKind::flat ? 2 : 3; }

  Values size(Value level) const;
  Value levels() const { return texels_.last_level() + 1; }
  /// Zeros if there is no such texel.
  Values fetch(const Values& texel, Value level) const;
  /// `offset` is in texels, and may be empty.
  Values sample(const Values& point, Value level_of_detail, const Values& offset) const;
  /// One channel of the four texels that a linear filter would take.
  Values gather(const Values& point, const Values& offset, std::size_t channel) const;
  /// `dx` and `dy` are the derivatives of `point` along the screen's axes.
  Value level_of_detail(const Values& point, const Values& dx, const Values& dy) const;

  /// One level, filtered. For a cube, `point` lies in `face`.
  Values filtered(const Texels::Level& level, Value face, const Values& point, const Values& offset) const;
  const Texels& texels() const { return texels_; }

 private:
  /// The two texels along one axis that a point lies between, and the weight of the second.
  struct Span {
    std::array<Value, 2> texels;
    Value weight;
  };

  Span span(Value coordinate, Value length, Value offset) const;
  std::vector<Span> spans(const Texels::Level& level, const Values& point, const Values& offset) const;
  /// The texels at the corners of the spans, with the first axis changing fastest.
  Values corner_indices(const Texels::Level& level, Value face, const std::vector<Span>& spans) const;
  Values blend_levels(Value level_of_detail, const std::function<Values(Value)>& at_level) const;

  Graph& graph_;
  Texels texels_;
  SamplerState state_;
};

}  // namespace starfx::cpu

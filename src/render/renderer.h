#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "render/stage.h"

namespace starfx {

struct RenderSettings {
  Size size;
  Rational fps{30, 1};
  std::uint32_t seed = 0;
  std::optional<FrameRange> loop;  ///< The frames whose end is to meet their start.
  int samples = 1;
  double shutter = 0;
  int tile = 0;  ///< 0 uses tiles only for frames that need them.
  SampleType precision = SampleType::u8;
  bool transparent = false;
  bool keep_highlights = false;  ///< The output can hold values above 1.
  bool keep_non_finite =
      false;  ///< One NaN or infinite sample makes its pixel so, rather than counting as a colour.
};

/// The graphs of an effect and its post effects, in order. Making them checks the chain without an engine.
std::vector<PassGraph> graph_chain(std::span<const Effect> chain, const RenderSettings& settings);

/// Why `settings.loop` takes a cross-fade, or nothing if the chain closes it exactly.
std::optional<std::string> why_loop_is_inexact(std::span<const Effect> chain, const RenderSettings& settings);

/// Draws the frames of an effect followed by post effects. A frame's bytes depend only on the chain, the settings
/// and its number. The engine and the chain must outlive the renderer.
class Renderer : Pinned {
 public:
  Renderer(Engine& engine, std::span<const Effect> chain, const RenderSettings& settings);

  Image render(std::int64_t frame);

  /// What was found on loading the channels.
  Strings notices() const;

 private:
  using Stages = std::vector<std::unique_ptr<Stage>>;

  Stages make_stages();
  double weight_of_continuation(std::int64_t frame) const;
  void accumulate(Stage& last, std::int64_t frame, double weight);

  Engine& engine_;
  RenderSettings settings_;
  bool cross_fades_;
  std::vector<PassGraph> graphs_;
  std::vector<Sample> samples_;
  std::vector<Rect> tiles_;
  std::optional<Averager> averager_;
  Stages stages_;
  Stages continuation_;  ///< For a cross-fade: the same chain, running on past the loop's end.
  std::vector<std::unique_ptr<Texture>> sums_;
  std::unique_ptr<Texture> average_;
};

}  // namespace starfx

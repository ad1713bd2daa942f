#include "render/loops.h"

#include <fmt/format.h>

#include <algorithm>

namespace starfx {
namespace {

constexpr double longest_cross_fade_seconds = 1;

RenderOptions without_loop(RenderOptions options) {
  options.loop.reset();
  return options;
}

}  // namespace

std::optional<std::string> why_loop_is_inexact(std::span<const Effect> chain, const RenderOptions& options) {
  if (!options.loop) return std::nullopt;
  for (const PassGraph& graph : graph_chain(chain, options)) {
    const Effect& effect = graph.effect();
    if (!effect.loops) return fmt::format("{} cannot loop by itself", effect.name);
    if (std::ranges::any_of(effect.channels, &MediaSource::plays, &Channel::media))
      return fmt::format("{} reads a video or a sound", effect.name);
    if (graph.memory() == PassGraph::unbounded) return fmt::format("{} never forgets its start", effect.name);
    const double start = graph.timeline().loop_start();
    for (const Parameter& parameter : effect.parameters) {
      if (parameter.at(start) != parameter.at(start + graph.timeline().loop_seconds()))
        return fmt::format("'{}' does not end where it starts", parameter.name);
    }
  }
  return std::nullopt;
}

CrossFadedLoop::CrossFadedLoop(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                               const ChannelOpener& opener)
    : loop_(*options.loop),
      fps_(options.fps),
      start_chain_([&engine, chain, options, opener] {
        return std::make_unique<ChainRunner>(engine, chain, without_loop(options), opener, working_format(options));
      }),
      beginning_(start_chain_()),
      exposure_(engine, options, beginning_->tiles()) {}

PendingFrame CrossFadedLoop::draw(std::int64_t number) {
  const std::int64_t in_loop = Timeline(fps_, loop_, 0).shown_frame(number);
  const double continued = weight_of_continuation(in_loop);
  exposure_.clear();
  if (continued < 1) exposure_.add(*beginning_, in_loop, 1 - continued);
  if (continued > 0) {
    if (!continuation_) continuation_ = start_chain_();
    exposure_.add(*continuation_, in_loop + loop_.count, continued);
  }
  return exposure_.resolve();
}

double CrossFadedLoop::weight_of_continuation(std::int64_t frame) const {
  const double length = std::min(longest_cross_fade_seconds * fps_.value(), static_cast<double>(loop_.count) / 2);
  const double progress = std::min(static_cast<double>(frame - loop_.first) / length, 1.0);
  return 1 - progress * progress * (3 - 2 * progress);
}

}  // namespace starfx

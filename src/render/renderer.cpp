#include "render/renderer.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "os/interrupt.h"
#include "render/sample_pattern.h"

namespace starfx {
namespace {

constexpr std::size_t largest_untiled_area = 4096 * 4096;
constexpr int default_tile_side = 2048;
constexpr double longest_cross_fade_seconds = 1;

std::vector<Rect> cut_into_tiles(Size frame, int asked_side, int max_side) {
  const bool fits = frame.area() <= largest_untiled_area && std::max(frame.width, frame.height) <= max_side;
  // Derivatives work on 2x2 blocks, so tiles must start at even pixels.
  const int wanted = asked_side ? asked_side + asked_side % 2 : (fits ? max_side : default_tile_side);
  const int side = std::min(wanted, max_side);
  std::vector<Rect> tiles;
  for (int y = 0; y < frame.height; y += side) {
    for (int x = 0; x < frame.width; x += side) {
      tiles.push_back({x, y, {std::min(side, frame.width - x), std::min(side, frame.height - y)}});
    }
  }
  return tiles;
}

TextureFormat readable_format(SampleType type) {
  return type == SampleType::u8 ? TextureFormat::rgba8 : TextureFormat::rgba32f;
}

RenderSettings without_loop(RenderSettings settings) {
  settings.loop.reset();
  return settings;
}

}  // namespace

std::vector<PassGraph> graph_chain(std::span<const Effect> chain, const RenderSettings& settings) {
  std::vector<PassGraph> graphs;
  for (std::size_t i = chain.size(); i-- > 0;) {
    const bool whole = !graphs.empty() && graphs.back().needs_whole_picture();
    graphs.emplace_back(chain[i],
                        Setting{settings.size, settings.fps, settings.loop, settings.transparent, i > 0, whole});
  }
  std::ranges::reverse(graphs);
  return graphs;
}

std::optional<std::string> why_loop_is_inexact(std::span<const Effect> chain, const RenderSettings& settings) {
  if (!settings.loop) return std::nullopt;
  for (const PassGraph& graph : graph_chain(chain, settings)) {
    const Effect& effect = graph.effect();
    if (!effect.loops) return fmt::format("{} cannot loop by itself", effect.name);
    const auto plays = [](const Channel& channel) {
      return !channel.media.file.empty() && !has_image_extension(channel.media.file);
    };
    if (std::ranges::any_of(effect.channels, plays)) return fmt::format("{} reads a video or a sound", effect.name);
    if (graph.memory() == PassGraph::unbounded) return fmt::format("{} never forgets its start", effect.name);
    const double start = graph.timeline().loop_start();
    for (const Parameter& parameter : effect.parameters) {
      if (parameter.at(start) != parameter.at(start + graph.timeline().loop_seconds())) {
        return fmt::format("'{}' does not end where it starts", parameter.name);
      }
    }
  }
  return std::nullopt;
}

Renderer::Renderer(Engine& engine, std::span<const Effect> chain, const RenderSettings& settings)
    : engine_(engine),
      settings_(settings),
      cross_fades_(why_loop_is_inexact(chain, settings).has_value()),
      graphs_(graph_chain(chain, cross_fades_ ? without_loop(settings) : settings)),
      samples_(sample_pattern(settings.samples, settings.shutter)),
      tiles_(cut_into_tiles(settings.size, settings.tile, engine.max_texture_side())) {
  if (settings.samples > 1 || cross_fades_) {
    averager_.emplace(engine,
                      Averager::Options{settings.transparent, settings.keep_highlights, settings.keep_non_finite});
    for (const Rect& tile : tiles_) sums_.push_back(engine.make_flat_texture(tile.size, TextureFormat::rgba32f));
    average_ = engine.make_flat_texture(tiles_.front().size, readable_format(settings.precision));
  }
  stages_ = make_stages();
}

Renderer::Stages Renderer::make_stages() {
  const TextureFormat float_format =
      settings_.precision == SampleType::u8 ? TextureFormat::rgba16f : TextureFormat::rgba32f;
  Stages stages;
  for (const PassGraph& graph : graphs_) {
    const bool is_read_back = &graph == &graphs_.back() && !averager_;
    const Stage::Options options{.seed = settings_.seed,
                                 .float_format = float_format,
                                 .output_format = readable_format(settings_.precision),
                                 .final_format = is_read_back ? readable_format(settings_.precision) : float_format,
                                 .tile = tiles_.front().size,
                                 .samples = samples_};
    stages.push_back(
        std::make_unique<Stage>(engine_, graph, options, stages.empty() ? nullptr : stages.back().get()));
  }
  return stages;
}

Strings Renderer::notices() const {
  Strings all;
  for (const auto& stage : stages_) all.insert(all.end(), stage->notices().begin(), stage->notices().end());
  return all;
}

Image Renderer::render(std::int64_t frame) {
  Image image(settings_.size, settings_.precision);
  if (!averager_) {
    stages_.back()->prepare({frame});
    for (const Rect& tile : tiles_) {
      throw_if_interrupted();
      engine_.read(stages_.back()->draw_tile(tile), image, tile);
    }
    return image;
  }

  if (cross_fades_) frame = Timeline(settings_.fps, settings_.loop, 0).shown_frame(frame);
  for (const auto& sum : sums_) engine_.clear(*sum);
  const double continued = weight_of_continuation(frame);
  if (continued < 1) accumulate(*stages_.back(), frame, 1 - continued);
  if (continued > 0) {
    if (continuation_.empty()) continuation_ = make_stages();
    accumulate(*continuation_.back(), frame + settings_.loop->count, continued);
  }
  for (std::size_t i = 0; i < tiles_.size(); ++i) {
    averager_->resolve(*sums_[i], *average_, tiles_[i].size);
    engine_.read(*average_, image, tiles_[i]);
  }
  return image;
}

/// A cross-faded loop opens with what follows its last frame, and eases from that into its own beginning.
double Renderer::weight_of_continuation(std::int64_t frame) const {
  if (!cross_fades_) return 0;
  const double length =
      std::min(longest_cross_fade_seconds * settings_.fps.value(), static_cast<double>(settings_.loop->count) / 2);
  const double progress = std::min(static_cast<double>(frame - settings_.loop->first) / length, 1.0);
  return 1 - progress * progress * (3 - 2 * progress);
}

void Renderer::accumulate(Stage& last, std::int64_t frame, double weight) {
  for (const Sample& sample : samples_) {
    last.prepare({frame, sample});
    for (std::size_t i = 0; i < tiles_.size(); ++i) {
      throw_if_interrupted();
      averager_->add(last.draw_tile(tiles_[i]), weight / settings_.samples, *sums_[i], tiles_[i].size);
    }
  }
}

}  // namespace starfx

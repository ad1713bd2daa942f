#include "render/renderer.h"

#include "render/exposure.h"
#include "render/loops.h"

namespace starfx {
namespace {

/// One sample a pixel, read back as it was drawn.
class DirectRenderer final : public FrameSource {
 public:
  DirectRenderer(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                 const ChannelOpener& opener)
      : engine_(engine),
        options_(options),
        chain_(engine, chain, options, opener, texture_format_of(options.precision)) {}

  Image frame(std::int64_t number) override {
    Image image(options_.size, options_.precision);
    chain_.draw({number},
                [&](std::size_t tile, Texture& picture) { engine_.read(picture, image, chain_.tiles()[tile]); });
    return image;
  }

 private:
  Engine& engine_;
  RenderOptions options_;
  ChainRunner chain_;
};

class MultisampleRenderer final : public FrameSource {
 public:
  MultisampleRenderer(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                      const ChannelOpener& opener)
      : chain_(engine, chain, options, opener, working_format(options)),
        exposure_(engine, options, chain_.tiles()) {}

  Image frame(std::int64_t number) override {
    exposure_.clear();
    exposure_.add(chain_, number, 1);
    return exposure_.resolve();
  }

 private:
  ChainRunner chain_;
  Exposure exposure_;
};

}  // namespace

std::unique_ptr<FrameSource> make_renderer(Engine& engine, std::span<const Effect> chain,
                                           const RenderOptions& options, const ChannelOpener& opener) {
  if (why_loop_is_inexact(chain, options)) return std::make_unique<CrossFadedLoop>(engine, chain, options, opener);
  if (options.samples > 1) return std::make_unique<MultisampleRenderer>(engine, chain, options, opener);
  return std::make_unique<DirectRenderer>(engine, chain, options, opener);
}

}  // namespace starfx

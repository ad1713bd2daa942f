#include "render/renderer.h"

#include "render/exposure.h"
#include "render/loops.h"

namespace starfx {
namespace {

/// One sample a pixel, read back as it was drawn.
class DirectRenderer final : public Renderer {
 public:
  DirectRenderer(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                 const ChannelOpener& opener)
      : engine_(engine),
        options_(options),
        chain_(engine, chain, options, opener, texture_format_of(options.precision)) {}

 private:
  PendingFrame draw(std::int64_t number) override {
    PendingFrame pending(options_.size, options_.precision);
    chain_.draw({number},
                [&](std::size_t tile, Texture& picture) { pending.read(engine_, picture, chain_.tiles()[tile]); });
    return pending;
  }

  Engine& engine_;
  RenderOptions options_;
  ChainRunner chain_;
};

class MultisampleRenderer final : public Renderer {
 public:
  MultisampleRenderer(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                      const ChannelOpener& opener)
      : chain_(engine, chain, options, opener, working_format(options)),
        exposure_(engine, options, chain_.tiles()) {}

 private:
  PendingFrame draw(std::int64_t number) override {
    exposure_.clear();
    exposure_.add(chain_, number, 1);
    return exposure_.resolve();
  }

  ChainRunner chain_;
  Exposure exposure_;
};

}  // namespace

PendingFrame Renderer::submit(std::int64_t number) {
  if (failure_) std::rethrow_exception(failure_);
  try {
    return draw(number);
  } catch (...) {
    failure_ = std::current_exception();
    throw;
  }
}

std::unique_ptr<Renderer> make_renderer(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                                        const ChannelOpener& opener) {
  if (why_loop_is_inexact(chain, options)) return std::make_unique<CrossFadedLoop>(engine, chain, options, opener);
  if (options.samples > 1) return std::make_unique<MultisampleRenderer>(engine, chain, options, opener);
  return std::make_unique<DirectRenderer>(engine, chain, options, opener);
}

}  // namespace starfx

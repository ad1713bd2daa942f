#pragma once

#include "render/exposure.h"
#include "render/renderer.h"

namespace starfx {

/// Why `options.loop` takes a cross-fade. Nothing if the chain closes it exactly, or if there is no loop.
std::optional<std::string> why_loop_is_inexact(std::span<const Effect> chain, const RenderOptions& options);

/// A loop of a chain that does not repeat by itself. It opens with what would follow its last frame, and eases from
/// that into its own beginning.
class CrossFadedLoop final : public Renderer {
 public:
  /// `options` must have a loop. The engine and the chain must outlive it.
  CrossFadedLoop(Engine& engine, std::span<const Effect> chain, const RenderOptions& options,
                 const ChannelOpener& opener);

 private:
  PendingFrame draw(std::int64_t number) override;
  double weight_of_continuation(std::int64_t frame) const;

  FrameRange loop_;
  Rational fps_;
  std::function<std::unique_ptr<ChainRunner>()> start_chain_;
  std::unique_ptr<ChainRunner> beginning_;
  std::unique_ptr<ChainRunner> continuation_;  ///< Runs on past the loop's end. Only the fade's frames need it.
  Exposure exposure_;
};

}  // namespace starfx

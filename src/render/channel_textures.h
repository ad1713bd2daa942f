#pragma once

#include <memory>
#include <vector>

#include "effect/effect.h"
#include "render/engine.h"
#include "render/timeline.h"

namespace starfx {

/// An effect's channels as textures. Only those that a shader reads are loaded.
class ChannelTextures {
 public:
  ChannelTextures(Engine& engine, const Effect& effect)
      : engine_(engine), effect_(effect), textures_(effect.channels.size()) {}

  /// Throws an InputError if the channel that `reader` needs has no file, or a bad one.
  void open(std::size_t channel, const Input& reader);

  Texture& texture(std::size_t channel, const Moment& moment);
  Sampling sampling(std::size_t channel, const Input& reader) const;

 private:
  Engine& engine_;
  const Effect& effect_;
  std::vector<std::unique_ptr<Texture>> textures_;
};

}  // namespace starfx

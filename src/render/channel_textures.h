#pragma once

#include <list>
#include <map>
#include <memory>

#include "effect/effect.h"
#include "engine/engine.h"
#include "media/read/media_feed.h"

namespace starfx {

/// An effect's channels as textures. Only those that a shader reads are loaded, and a file only once.
class ChannelTextures {
 public:
  ChannelTextures(Engine& engine, const Effect& effect, Rational fps)
      : engine_(engine), effect_(effect), fps_(fps) {}

  /// Throws an InputError if the channel has no file and no stand-in, or a bad file.
  void open(std::size_t channel);

  Texture& texture(std::size_t channel, std::int64_t frame);
  Sampling sampling(std::size_t channel, const Input& reader) const;

  /// One for each stand-in in use.
  const Strings& notices() const { return notices_; }

 private:
  struct Loaded {
    MediaSource source;
    std::unique_ptr<MediaFeed> feed;
    std::unique_ptr<Texture> texture;
  };

  Engine& engine_;
  const Effect& effect_;
  Rational fps_;
  std::list<Loaded> loaded_;
  std::map<std::size_t, Loaded*> by_channel_;
  Strings notices_;
};

}  // namespace starfx

#include "render/channel_textures.h"

#include "core/error.h"
#include "media/video_reader.h"

namespace starfx {

void ChannelTextures::open(std::size_t channel, const Input& reader) {
  if (textures_[channel]) return;
  const auto& [name, media, filter, wrap] = effect_.channels[channel];
  if (media.file.empty()) {
    throw InputError("{} reads a picture through '{}'; supply it with --channel {}=FILE", effect_.name, reader.name,
                     name);
  }
  Image image = read_image(media.file);
  if (!media.flip) image.flip_vertically();
  textures_[channel] = engine_.upload(image);
}

Texture& ChannelTextures::texture(std::size_t channel, const Moment&) { return *textures_[channel]; }

Sampling ChannelTextures::sampling(std::size_t channel, const Input& reader) const {
  const Channel& chosen = effect_.channels[channel];
  return {chosen.filter.value_or(reader.sampling.filter), chosen.wrap.value_or(reader.sampling.wrap)};
}

}  // namespace starfx

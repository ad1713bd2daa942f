#pragma once

#include <optional>

#include "egl/gl_object.h"
#include "render/engine.h"

namespace starfx::egl {

class GlTexture : public Texture {
 public:
  /// `pixels` are bytes for rgba8 and floats otherwise; with none, the contents are undefined.
  GlTexture(Size size, TextureFormat format, const void* pixels);

  /// Binds it to the active texture unit, with mipmaps that are up to date if `filter` needs them.
  void bind_for_sampling(Filter filter);
  void bind_for_drawing();
  void bind_for_reading();

 private:
  GlObject texture_{glGenTextures, glDeleteTextures};
  std::optional<GlObject> framebuffer_;
  bool mipmaps_are_fresh_ = false;
};

}  // namespace starfx::egl

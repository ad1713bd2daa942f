#include "egl/gl_texture.h"

namespace starfx::egl {
namespace {

GLint internal_format(TextureFormat format) {
  switch (format) {
    case TextureFormat::rgba8: return GL_RGBA8;
    case TextureFormat::rgba16f: return GL_RGBA16F;
    case TextureFormat::rgba32f: break;
  }
  return GL_RGBA32F;
}

}  // namespace

GlTexture::GlTexture(Size size, TextureFormat format, const void* pixels) : Texture(size) {
  glBindTexture(GL_TEXTURE_2D, texture_.id());
  // With the default filter a driver would set memory aside for mipmaps.
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, internal_format(format), size.width, size.height, 0, GL_RGBA,
               format == TextureFormat::rgba8 ? GL_UNSIGNED_BYTE : GL_FLOAT, pixels);
  check_gl(fmt::format("making a {}x{} texture", size.width, size.height));
}

void GlTexture::bind_for_sampling(Filter filter) {
  glBindTexture(GL_TEXTURE_2D, texture_.id());
  if (filter == Filter::mipmap && !std::exchange(mipmaps_are_fresh_, true)) glGenerateMipmap(GL_TEXTURE_2D);
}

void GlTexture::bind_for_drawing() {
  mipmaps_are_fresh_ = false;
  bind_for_reading();
}

void GlTexture::bind_for_reading() {
  if (framebuffer_) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_->id());
    return;
  }
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.emplace(glGenFramebuffers, glDeleteFramebuffers).id());
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_.id(), 0);
  if (const GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER); status != GL_FRAMEBUFFER_COMPLETE) {
    throw MachineError("the driver cannot draw into a {}x{} texture of this format (status {:#06x})", size().width,
                       size().height, status);
  }
}

}  // namespace starfx::egl

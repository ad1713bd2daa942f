#pragma once

#include <memory>
#include <vector>

#include "engine/egl/context.h"
#include "engine/egl/gl_object.h"
#include "engine/engine.h"

namespace starfx::egl {

inline GLenum gl_component_type(ComponentType type) {
  return type == ComponentType::u8 ? GL_UNSIGNED_BYTE : GL_FLOAT;
}

/// Reads pixels back through pixel buffer objects, which the GPU fills while the caller carries on. Buffers are
/// reused. The context must outlive it, and it must outlive its readbacks.
class PixelBuffers : Pinned {
 public:
  explicit PixelBuffers(Context& context) : context_(context) {}

  /// Starts to copy the bottom left corner of the bound framebuffer, for `place` in an image of that type.
  std::unique_ptr<Readback> start_read(Rect place, ComponentType type);

 private:
  class Transfer;
  struct Buffer {
    GlObject object{glGenBuffers, glDeleteBuffers};
    std::size_t capacity = 0;  ///< Bytes.
  };

  Context& context_;
  std::vector<Buffer> idle_;
};

}  // namespace starfx::egl

#include "engine/egl/pixel_buffers.h"

#include <cstring>

#include "engine/egl/fence.h"

namespace starfx::egl {

class PixelBuffers::Transfer final : public Readback {
 public:
  Transfer(PixelBuffers& owner, Buffer buffer, Rect place)
      : owner_(owner), buffer_(std::move(buffer)), place_(place), fence_(owner.context_) {}

  void finish(Image& image) override {
    fence_.wait();
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer_.object.id());
    const bool is_intact = copy_into(image);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    owner_.context_.throw_if_lost();
    check_gl("reading a frame");
    if (!is_intact) throw MachineError("the driver lost a frame's pixels while they were being read");
    owner_.idle_.push_back(std::move(buffer_));
  }

 private:
  /// Returns false if the driver could not keep the buffer's contents.
  bool copy_into(Image& image) const {
    const std::size_t row_bytes = place_.size.width * image.pixel_bytes();
    const auto* pixels = static_cast<const std::byte*>(glMapBufferRange(
        GL_PIXEL_PACK_BUFFER, 0, static_cast<GLsizeiptr>(row_bytes * place_.size.height), GL_MAP_READ_BIT));
    if (!pixels) return false;
    for (int y = 0; y < place_.size.height; ++y) {
      std::memcpy(&image.bytes()[(place_.y + y) * image.stride() + place_.x * image.pixel_bytes()],
                  pixels + y * row_bytes, row_bytes);
    }
    return glUnmapBuffer(GL_PIXEL_PACK_BUFFER) == GL_TRUE;
  }

  PixelBuffers& owner_;
  Buffer buffer_;
  Rect place_;
  Fence fence_;
};

std::unique_ptr<Readback> PixelBuffers::start_read(Rect place, ComponentType type) {
  if (idle_.empty()) idle_.emplace_back();
  Buffer buffer = std::move(idle_.back());
  idle_.pop_back();
  glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer.object.id());
  if (const std::size_t bytes = place.size.area() * Image::pixel_bytes(type); bytes > buffer.capacity) {
    glBufferData(GL_PIXEL_PACK_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_STREAM_READ);
    buffer.capacity = bytes;
  }
  glPixelStorei(GL_PACK_ROW_LENGTH, 0);
  glReadPixels(0, 0, place.size.width, place.size.height, GL_RGBA, gl_component_type(type), nullptr);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  check_gl("reading a frame");
  return std::make_unique<Transfer>(*this, std::move(buffer), place);
}

}  // namespace starfx::egl

#pragma once

#include <glad/gl.h>

#include <utility>

#include "base/error.h"

namespace starfx::egl {

/// The one owner of an OpenGL object.
class GlObject {
 public:
  /// For the kinds that come from glGen... and go to glDelete...s.
  GlObject(PFNGLGENTEXTURESPROC generate, PFNGLDELETETEXTURESPROC remove) : remove_many_(remove) {
    generate(1, &id_);
  }
  /// For shaders and programs.
  GlObject(GLuint id, PFNGLDELETESHADERPROC remove) : id_(id), remove_one_(remove) {}

  GlObject(GlObject&& other) noexcept
      : id_(std::exchange(other.id_, 0)), remove_many_(other.remove_many_), remove_one_(other.remove_one_) {}
  GlObject& operator=(GlObject&&) = delete;

  ~GlObject() {
    if (id_ && remove_many_) remove_many_(1, &id_);
    if (id_ && remove_one_) remove_one_(id_);
  }

  GLuint id() const { return id_; }

 private:
  GLuint id_ = 0;
  PFNGLDELETETEXTURESPROC remove_many_ = nullptr;
  PFNGLDELETESHADERPROC remove_one_ = nullptr;
};

inline MachineError lost_context_error() {
  return MachineError(
      "the GPU was reset and the OpenGL context lost, most likely because a draw outlasted the driver's watchdog. "
      "Run it again with --resume, and with --tile 256 if it happens again, or use --engine cpu");
}

/// Throws if any OpenGL call has failed since the last check.
inline void check_gl(std::string_view doing) {
  constexpr GLenum context_lost = 0x0507;  // GL_CONTEXT_LOST, of OpenGL 4.5 and KHR_robustness.
  const GLenum error = glGetError();
  if (error == context_lost) throw lost_context_error();
  if (error == GL_OUT_OF_MEMORY) throw MachineError("the driver ran out of memory while {}", doing);
  if (error != GL_NO_ERROR) throw MachineError("OpenGL error {:#06x} while {}", error, doing);
}

}  // namespace starfx::egl

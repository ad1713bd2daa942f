#pragma once

#include <memory>
#include <string>

#include "base/handle.h"

namespace starfx::egl {

/// An OpenGL context with no window, current on the thread that made it for as long as it lives.
/// There may be only one at a time.
class Context : Pinned {
 public:
  /// Takes a GPU if there is one, and otherwise a software rasteriser. Throws a MachineError if there is neither.
  static std::unique_ptr<Context> open();

  /// Throws an InputError if there is no such device, and a MachineError if it offers no suitable OpenGL.
  static std::unique_ptr<Context> open_device(int index);
  static int device_count();

  /// `display` is an EGLDisplay. The context is left invalid if the display offers none.
  explicit Context(void* display);
  ~Context() override;

  bool is_valid() const { return !renderer_.empty(); }
  /// Whether it is OpenGL ES 3.0 rather than OpenGL 3.3.
  bool is_es() const { return es_; }
  bool is_software() const;
  bool is_llvmpipe() const;
  /// The latest GLSL that the current context accepts, such as 450.
  static int glsl_version();
  const std::string& renderer() const { return renderer_; }
  const std::string& version() const { return version_; }

 private:
  bool create(bool es);

  void* display_;
  void* context_ = nullptr;
  bool es_ = false;
  std::string renderer_;
  std::string version_;
};

}  // namespace starfx::egl

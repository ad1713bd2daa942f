#pragma once

#include <glad/gl.h>

#include <memory>
#include <type_traits>

#include "engine/egl/context.h"

namespace starfx::egl {

/// Sends all commands so far to the GPU, and tells when it has run them. The context must outlive it.
class Fence {
 public:
  explicit Fence(Context& context);

  bool is_signalled() const;
  /// Throws a MachineError if the GPU has been reset, even if the fence was signalled.
  void wait() const;

 private:
  struct Delete {
    void operator()(GLsync sync) const { glDeleteSync(sync); }
  };

  bool wait_for(GLuint64 nanoseconds) const;

  Context* context_;
  std::unique_ptr<std::remove_pointer_t<GLsync>, Delete> sync_;
};

}  // namespace starfx::egl

#include "engine/egl/fence.h"

#include "engine/egl/gl_object.h"

namespace starfx::egl {

Fence::Fence(Context& context) : context_(&context), sync_(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)) {
  glFlush();
}

bool Fence::is_signalled() const { return wait_for(0); }

void Fence::wait() const {
  constexpr GLuint64 poll_nanoseconds = 100'000'000;
  // After a reset, one driver signals the fence as if all were well, and another never does.
  for (bool is_done = false; !is_done;) {
    is_done = wait_for(poll_nanoseconds);
    context_->throw_if_lost();
  }
}

bool Fence::wait_for(GLuint64 nanoseconds) const {
  const GLenum result = glClientWaitSync(sync_.get(), 0, nanoseconds);
  if (result == GL_ALREADY_SIGNALED || result == GL_CONDITION_SATISFIED) return true;
  if (result == GL_TIMEOUT_EXPIRED) return false;
  context_->throw_if_lost();
  check_gl("waiting for the GPU");
  throw MachineError("the driver failed while waiting for the GPU");
}

}  // namespace starfx::egl

#pragma once

#include <string>

#include "base/text.h"
#include "engine/egl/gl_object.h"
#include "glsl/compiler.h"

namespace starfx::egl {

/// llvmpipe gives each run of a shader 65,535 loop iterations, and after that silently ends every loop after one
/// iteration. So a three-iteration loop at the shader's end shows whether the picture is wrong, and reports it in a
/// buffer.
class LoopGuard {
 public:
  explicit LoopGuard(bool es);

  /// The test slows every loop a little, so a shader that cannot come near the limit goes without.
  static bool is_needed(const glsl::Module& module) { return module.max_loop_iterations > 50000; }
  /// Adds the test to GLSL from `glsl::driver_glsl`.
  std::string watch(const std::string& glsl) const;
  /// Call once for each linked program, while it is in use.
  void arm(GLuint program, const std::string& name);
  /// Throws a MachineError if any shader has reached the limit.
  void check();

 private:
  void reset();

  bool es_;
  GlObject buffer_{glGenBuffers, glDeleteBuffers};
  Strings names_;
};

}  // namespace starfx::egl

#pragma once

#include <string>

#include "engine/egl/gl_object.h"
#include "engine/egl/loop_guard.h"
#include "engine/engine.h"
#include "glsl/driver_glsl.h"

namespace starfx::egl {

class GlProgram : public Program {
 public:
  /// `guard` may be null.
  GlProgram(const ProgramSource& source, glsl::DriverLanguage language, LoopGuard* guard);

  void use() const { glUseProgram(program_.id()); }
  /// -1 if the driver found it unused, which OpenGL's setters accept.
  GLint uniform(std::string_view name) const;
  /// `vertices` counts only for a program with its own vertex shader.
  void draw(int vertices) const;

 private:
  GlObject program_{glCreateProgram(), glDeleteProgram};
  bool covers_target_;
  Primitive primitive_;
};

}  // namespace starfx::egl

#include "engine/egl/gl_program.h"

#include <array>

#include "base/text.h"

namespace starfx::egl {
namespace {

/// One triangle over the whole target: two would meet in a diagonal, along which pixels are shaded twice.
constexpr std::string_view covering_triangle =
    "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0, 1); }\n";

void check_status(GLuint object, GLenum status, PFNGLGETSHADERIVPROC get, PFNGLGETSHADERINFOLOGPROC get_log,
                  const std::string& name) {
  GLint succeeded = GL_FALSE;
  get(object, status, &succeeded);
  if (succeeded) return;
  std::array<char, 2048> log{};
  get_log(object, log.size(), nullptr, log.data());
  throw InputError("{}: error: the driver refused this shader: {}", name, trim(log.data()));
}

GlObject compile_shader(GLenum kind, const std::string& text, const std::string& name) {
  GlObject shader(glCreateShader(kind), glDeleteShader);
  const char* pointer = text.c_str();
  glShaderSource(shader.id(), 1, &pointer, nullptr);
  glCompileShader(shader.id());
  check_status(shader.id(), GL_COMPILE_STATUS, glGetShaderiv, glGetShaderInfoLog, name);
  return shader;
}

}  // namespace

GlProgram::GlProgram(const ProgramSource& source, glsl::DriverLanguage language, LoopGuard* guard)
    : covers_target_(!source.vertex), primitive_(source.primitive) {
  if (!LoopGuard::is_needed(source.fragment) && !(source.vertex && LoopGuard::is_needed(*source.vertex)))
    guard = nullptr;
  const auto translate = [&](const glsl::Module& module) {
    const std::string text = in_context(source.name, [&] { return glsl::driver_glsl(module, language); });
    return guard && module.has_loops ? guard->instrument(text) : text;
  };
  const std::string version = language.version_line();
  const GlObject vertex =
      compile_shader(GL_VERTEX_SHADER,
                     source.vertex ? translate(*source.vertex) : version + covering_triangle.data(), source.name);
  const GlObject fragment = compile_shader(GL_FRAGMENT_SHADER, translate(source.fragment), source.name);
  glAttachShader(program_.id(), vertex.id());
  glAttachShader(program_.id(), fragment.id());
  glLinkProgram(program_.id());
  check_status(program_.id(), GL_LINK_STATUS, glGetProgramiv, glGetProgramInfoLog, source.name);
  if (guard) {
    use();
    guard->register_program(program_.id(), source.name);
  }
}

GLint GlProgram::uniform(std::string_view name) const {
  return glGetUniformLocation(program_.id(), glsl::driver_name(name).c_str());
}

void GlProgram::draw(int vertices) const {
  glDrawArrays(primitive_ == Primitive::points ? GL_POINTS : GL_TRIANGLES, 0, covers_target_ ? 3 : vertices);
}

}  // namespace starfx::egl

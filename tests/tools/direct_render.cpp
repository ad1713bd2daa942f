// The benchmark's baseline: hands a mainImage file straight to the driver, and reads each frame back.
//   starfx_direct_render FILE WIDTH HEIGHT FRAMES
#include <fmt/format.h>

#include "engine/egl/context.h"
#include "engine/egl/gl_texture.h"
#include "os/files.h"

namespace {

void attach(GLuint program, GLenum kind, const std::string& text) {
  const GLuint shader = glCreateShader(kind);
  const std::string source = "#version 300 es\nprecision highp float;\nprecision highp int;\n" + text;
  const char* pointer = source.c_str();
  glShaderSource(shader, 1, &pointer, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
}

void render(const std::string& code, starfx::Size size, int frames) {
  using namespace starfx;
  const auto context = egl::Context::open();
  const GLuint program = glCreateProgram();
  attach(program, GL_VERTEX_SHADER,
         "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0, 1); }");
  attach(program, GL_FRAGMENT_SHADER,
         fmt::format("uniform vec3 iResolution; uniform vec4 iMouse; uniform float iTime; uniform int iFrame; out "
                     "vec4 result;\n{}\n"
                     "void main() {{ mainImage(result, gl_FragCoord.xy); }}",
                     code));
  glLinkProgram(program);
  glUseProgram(program);
  const egl::GlObject vertices(glGenVertexArrays, glDeleteVertexArrays);
  glBindVertexArray(vertices.id());
  egl::GlTexture target(size, TextureFormat::rgba8, TextureKind::flat, {});
  target.bind_for_drawing(0);
  glViewport(0, 0, size.width, size.height);
  glUniform3f(glGetUniformLocation(program, "iResolution"), static_cast<float>(size.width),
              static_cast<float>(size.height), 1);
  Image image(size, ComponentType::u8);
  for (int frame = 0; frame < frames; ++frame) {
    glUniform1f(glGetUniformLocation(program, "iTime"), static_cast<float>(frame) / 30);
    glUniform1i(glGetUniformLocation(program, "iFrame"), frame);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, image.bytes().data());
    egl::check_gl("drawing; does the shader compile?");
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5) throw starfx::InputError("usage: starfx_direct_render FILE WIDTH HEIGHT FRAMES");
  render(starfx::read_text(argv[1]).text, {std::stoi(argv[2]), std::stoi(argv[3])}, std::stoi(argv[4]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

#include "engine/egl/egl_engine.h"

#include <map>

#include "engine/egl/context.h"
#include "engine/egl/gl_program.h"
#include "engine/egl/gl_texture.h"

namespace starfx {
namespace {

using egl::check_gl;
using egl::GlObject;
using egl::GlProgram;
using egl::GlTexture;

constexpr int max_widened_texels = 1024 * 1024;
constexpr int latest_glsl_version = 450;
constexpr int first_es_version_with_storage_buffers = 310;

GLint gl_wrap(Wrap wrap) {
  switch (wrap) {
    case Wrap::repeat: return GL_REPEAT;
    case Wrap::mirror: return GL_MIRRORED_REPEAT;
    case Wrap::clamp: break;
  }
  return GL_CLAMP_TO_EDGE;
}

GlObject make_sampler(Sampling sampling) {
  GlObject sampler(glGenSamplers, glDeleteSamplers);
  const GLint magnify = sampling.filter == Filter::nearest ? GL_NEAREST : GL_LINEAR;
  glSamplerParameteri(sampler.id(), GL_TEXTURE_MAG_FILTER, magnify);
  glSamplerParameteri(sampler.id(), GL_TEXTURE_MIN_FILTER,
                      sampling.filter == Filter::mipmap ? GL_LINEAR_MIPMAP_LINEAR : magnify);
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
    glSamplerParameteri(sampler.id(), axis, gl_wrap(sampling.wrap));
  }
  return sampler;
}

GLenum gl_blend_equation(Blend blend) {
  if (blend == Blend::max) return GL_MAX;
  return blend == Blend::subtract ? GL_FUNC_REVERSE_SUBTRACT : GL_FUNC_ADD;
}

void set_blend(Blend blend) {
  if (blend == Blend::replace) {
    glDisable(GL_BLEND);
  } else {
    glEnable(GL_BLEND);
  }
  glBlendEquation(gl_blend_equation(blend));
  glBlendFunc(GL_ONE, blend == Blend::over ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
}

class EglEngine final : public Engine {
 public:
  explicit EglEngine(std::optional<int> device)
      : context_(device ? egl::Context::open_device(*device) : egl::Context::open()) {
    glBindVertexArray(no_attributes_.id());
    glDisable(GL_DITHER);
    if (!context_->is_es()) glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    const bool has_storage_buffers = language_.es ? language_.version >= first_es_version_with_storage_buffers
                                                  : GLAD_GL_ARB_shader_storage_buffer_object;
    if (context_->is_llvmpipe() && has_storage_buffers) loop_guard_.emplace(context_->is_es());
    check_gl("setting up OpenGL");
  }

  std::string description() const override { return context_->renderer() + ", " + context_->version(); }

  bool emulates_gpu() const override { return context_->is_software(); }

  int max_texture_side() const override {
    GLint side = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &side);
    return side;
  }

  std::unique_ptr<Texture> make_texture(Size size, TextureFormat format, TextureKind kind) override {
    auto texture = std::make_unique<GlTexture>(size, format, kind, std::span<const Image>());
    clear(*texture);
    return texture;
  }

  std::unique_ptr<Texture> upload(std::span<const Image> layers, TextureKind kind) override {
    const TextureFormat format = texture_format_of(layers.front().type());
    // llvmpipe rounds a filtered 8-bit texture to 8 bits, which a GPU does not. That causes banding in the noise
    // that shaders build from small textures, so those are stored in 16 bits. A large photograph or a video is
    // unharmed.
    const bool widen = format == TextureFormat::rgba8 && context_->is_llvmpipe() && !context_->is_es() &&
                       layers.front().size().area() <= max_widened_texels;
    return std::make_unique<GlTexture>(layers.front().size(), format, kind, layers, widen);
  }

  std::unique_ptr<Program> compile(const ProgramSource& source) override {
    return std::make_unique<GlProgram>(source, language_, loop_guard_ ? &*loop_guard_ : nullptr);
  }

  void clear(Texture& texture) override {
    auto& target = static_cast<GlTexture&>(texture);
    for (int face = 0; face < target.faces(); ++face) {
      target.bind_for_drawing(face);
      glClear(GL_COLOR_BUFFER_BIT);
    }
  }

  void draw(const Draw& draw) override {
    const auto& program = static_cast<const GlProgram&>(*draw.program);
    program.use();
    glUniform4iv(program.uniform(uniform_words_name), static_cast<GLsizei>(draw.words.size()),
                 draw.words.front().data());
    for (GLint unit = 0; const Binding& binding : draw.bindings) {
      glActiveTexture(GL_TEXTURE0 + unit);
      static_cast<GlTexture&>(*binding.texture).bind_for_sampling(binding.sampling);
      glBindSampler(unit, sampler(binding.sampling));
      glUniform1i(program.uniform(binding.sampler), unit++);
    }
    static_cast<GlTexture&>(*draw.target).bind_for_drawing(draw.face);
    glViewport(0, 0, draw.area.width, draw.area.height);
    set_blend(draw.blend);
    program.draw(draw.vertices);
    check_gl("drawing");
  }

  void read(Texture& texture, Image& image, Rect place) override {
    static_cast<GlTexture&>(texture).bind_for_reading();
    glPixelStorei(GL_PACK_ROW_LENGTH, image.size().width);
    glReadPixels(0, 0, place.size.width, place.size.height, GL_RGBA,
                 image.type() == ComponentType::u8 ? GL_UNSIGNED_BYTE : GL_FLOAT,
                 &image.bytes()[place.y * image.stride() + place.x * image.pixel_bytes()]);
    check_gl("reading a frame");
    if (loop_guard_) loop_guard_->check();
  }

 private:
  GLuint sampler(Sampling sampling) {
    const std::pair key{sampling.filter, sampling.wrap};
    if (!samplers_.contains(key)) samplers_.emplace(key, make_sampler(sampling));
    return samplers_.at(key).id();
  }

  std::unique_ptr<egl::Context> context_;
  glsl::DriverLanguage language_{.version = std::min(egl::Context::glsl_version(), latest_glsl_version),
                                 .es = context_->is_es()};
  GlObject no_attributes_{glGenVertexArrays, glDeleteVertexArrays};
  std::map<std::pair<Filter, Wrap>, GlObject> samplers_;
  std::optional<egl::LoopGuard> loop_guard_;
};

}  // namespace

std::unique_ptr<Engine> make_egl_engine(std::optional<int> device) { return std::make_unique<EglEngine>(device); }

int egl_device_count() { return egl::Context::device_count(); }

}  // namespace starfx

#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/drawing.h"
#include "base/handle.h"
#include "base/image.h"
#include "glsl/compiler.h"

namespace starfx {

/// Made by an engine, and meaningful only to it. It must not outlive the engine.
class Texture : Pinned {
 public:
  explicit Texture(Size size) : size_(size) {}
  Size size() const { return size_; }

 private:
  Size size_;
};

/// Likewise.
class Program : Pinned {};

/// A box is two triangles that make a convex shape, and whose vertices differ only in x and y.
enum class Primitive { points, triangles, boxes };

/// The format that holds an image's samples unchanged. `Engine::upload` makes it, and `Engine::read` needs it.
inline TextureFormat texture_format_of(SampleType type) {
  return type == SampleType::u8 ? TextureFormat::rgba8 : TextureFormat::rgba32f;
}

struct ProgramSource {
  std::string name;  ///< For messages.
  glsl::Module fragment;
  std::optional<glsl::Module> vertex;  ///< Without one, the program covers its target.
  Primitive primitive = Primitive::triangles;
};

/// A shader's only uniform, apart from samplers, is `ivec4 starfx_words[]`. Floats travel in it as their bits.
using UniformWord = std::array<std::int32_t, 4>;
constexpr const char* uniform_words_name = "starfx_words";

struct Binding {
  std::string sampler;
  Texture* texture = nullptr;
  Sampling sampling;
};

struct Draw {
  Program* program = nullptr;
  Texture* target = nullptr;
  Size area;  ///< The part of the target to draw in, from its bottom left corner.
  std::vector<UniformWord> words;
  std::vector<Binding> bindings;
  Blend blend = Blend::replace;
  int vertices = 0;  ///< For a program with a vertex shader.
  int face = 0;      ///< For a cube target.
};

/// Runs shaders over textures. The renderer checks all arguments first. One thread uses an engine.
class Engine : Pinned {
 public:
  /// The driver's name and version.
  virtual std::string description() const = 0;
  /// Whether it is an OpenGL driver with no GPU behind it.
  virtual bool emulates_gpu() const { return false; }
  virtual int max_texture_side() const = 0;

  /// Filled with zeros.
  virtual std::unique_ptr<Texture> make_texture(Size size, TextureFormat format, TextureKind kind) = 0;
  std::unique_ptr<Texture> make_flat_texture(Size size, TextureFormat format) {
    return make_texture(size, format, TextureKind::flat);
  }
  /// One layer for a flat texture, six for a cube, and one for each slice of a volume.
  virtual std::unique_ptr<Texture> upload(std::span<const Image> layers, TextureKind kind) = 0;
  virtual std::unique_ptr<Program> compile(const ProgramSource& source) = 0;

  virtual void clear(Texture& texture) = 0;
  virtual void draw(const Draw& draw) = 0;
  /// Copies the bottom left corner of `texture` to `place` in `image`. An 8-bit image takes an rgba8 texture,
  /// and a float image an rgba32f one. Throws if anything drawn so far has gone wrong.
  virtual void read(Texture& texture, Image& image, Rect place) = 0;
};

}  // namespace starfx

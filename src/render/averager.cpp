#include "render/averager.h"

#include <bit>

namespace starfx {
namespace {

std::unique_ptr<Program> compile_harness(Engine& engine, const char* file) {
  const SourceText text = read_text(built_in("shaders/lib/harness") / file);
  return engine.compile({.name = text.name, .fragment = glsl::compile({.parts = {text}}, glsl::Stage::fragment)});
}

}  // namespace

Averager::Averager(Engine& engine, Options options)
    : engine_(engine),
      options_(options),
      add_(compile_harness(engine, "add_sample.frag")),
      resolve_(compile_harness(engine, "resolve_samples.frag")) {}

void Averager::add(Texture& sample, double weight, Texture& sum, Size area) {
  engine_.draw({add_.get(), &sum, area, words(weight), {{"source", &sample, {Filter::nearest}}}, Blend::add});
}

void Averager::resolve(Texture& sum, Texture& result, Size area) {
  engine_.draw({resolve_.get(), &result, area, words(1), {{"source", &sum, {Filter::nearest}}}});
}

std::vector<UniformWord> Averager::words(double weight) const {
  constexpr float highest_highlight = 1e12F;  // Its linear value still fits a float.
  const std::array<float, 4> settings{static_cast<float>(weight), options_.keep_highlights ? highest_highlight : 1,
                                      options_.transparent ? 1.F : 0.F, options_.keep_non_finite ? 1.F : 0.F};
  return {std::bit_cast<UniformWord>(settings)};
}

}  // namespace starfx

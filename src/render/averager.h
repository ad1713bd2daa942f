#pragma once

#include <memory>

#include "render/engine.h"

namespace starfx {

/// Averages pictures in linear light, weighted by their alpha if they are transparent.
class Averager {
 public:
  /// Samples are clamped to 0..1 first, as a screen would show them, unless `keep_highlights`.
  Averager(Engine& engine, bool transparent, bool keep_highlights);

  /// `sum` is an rgba32f texture that started at zero. The weights must add up to 1.
  void add(Texture& sample, double weight, Texture& sum, Size area);
  void resolve(Texture& sum, Texture& result, Size area);

 private:
  std::vector<UniformWord> words(double weight) const;

  Engine& engine_;
  bool transparent_;
  bool keep_highlights_;
  std::unique_ptr<Program> add_;
  std::unique_ptr<Program> resolve_;
};

}  // namespace starfx

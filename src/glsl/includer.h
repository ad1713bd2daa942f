#pragma once

#include <glslang/Public/ShaderLang.h>

#include <deque>
#include <optional>

#include "glsl/source.h"

namespace starfx::glsl {

/// Finds what `#include` names: a named include, <starfx/FILE> from the built-in library, or a file beside
/// the one that asks.
class Includer : public glslang::TShader::Includer {
 public:
  explicit Includer(const Source& source) : source_(source) {}

  IncludeResult* includeLocal(const char* name, const char* includer, std::size_t depth) override;
  IncludeResult* includeSystem(const char* name, const char* includer, std::size_t depth) override;
  void releaseInclude(IncludeResult* result) override { delete result; }

  std::vector<SourceText> included() const { return {texts_.begin(), texts_.end()}; }

 private:
  std::optional<SourceText> find(const std::string& name, const Path& includer) const;

  const Source& source_;
  std::deque<SourceText> texts_;  ///< glslang keeps pointers into these.
  std::string failure_;
};

}  // namespace starfx::glsl

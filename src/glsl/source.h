#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/files.h"

namespace starfx::glsl {

enum class Stage { vertex, fragment };

/// One shader's text. The parts are compiled as one, and each keeps its own name and line numbers in messages.
struct Source {
  std::string version = "300 es";
  std::vector<SourceText> parts;
  /// What `#include <NAME>` finds before it looks for a file.
  std::map<std::string, SourceText> named_includes;
};

}  // namespace starfx::glsl

#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "os/file_access.h"

namespace starfx::glsl {

enum class Stage { vertex, fragment };

/// From a line that holds this, `adapt` treats the text as written for another host.
constexpr std::string_view foreign_code_pragma = "#pragma starfx_foreign_code";

/// One shader's text. The parts are compiled as one, and each keeps its own name and line numbers in messages.
struct Source {
  std::string version = "300 es";
  std::vector<SourceText> parts;

  /// The user's -D definitions, for whoever assembles `parts` to put before the user's code.
  SourceText defines{"-D"};
  /// Added after preprocessing, so that no macro reaches it.
  std::string ending;

  /// What `#include <NAME>` finds before it looks for a file.
  std::map<std::string, SourceText> named_includes;
  std::vector<Path> include_folders;
  FileAccess access;

  /// For foreign code: the expression that each uniform or varying takes its value from.
  std::map<std::string, std::string> bindings;
  /// For foreign code: a varying with no binding joins the two stages, rather than reading as zero.
  bool keeps_varyings = false;
};

}  // namespace starfx::glsl

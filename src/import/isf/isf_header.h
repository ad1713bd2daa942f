#pragma once

#include <optional>

#include "import/host.h"

namespace starfx {

struct IsfPass {
  std::string target;  ///< Empty if it draws the result.
  bool persistent = false;
  bool is_float = false;
  Expression width;
  Expression height;
};

struct IsfHeader {
  std::string declarations;  ///< The GLSL that a host adds for the inputs and the targets.
  HostValues values;
  std::vector<IsfPass> passes;  ///< At least one.
};

/// The JSON in a file's first block comment, after as many line breaks as come before it in the file.
std::optional<SourceText> isf_header_text(const SourceText& file);

/// Also gives `effect` its description, its parameters and its channels.
IsfHeader read_isf_header(const ShaderFile& file, Effect& effect);

}  // namespace starfx

#pragma once

#include <string>
#include <vector>

#include "glsl/token_editor.h"

namespace starfx::glsl {

/// A global through which a shader meets its host.
struct Declaration {
  enum class Storage { uniform, in, out, varying };

  Storage storage = Storage::uniform;
  std::string type;
  std::string name;
  std::string brackets;  ///< "[4]" for an array.
  std::string initializer;
  bool is_flat = false;
  bool is_used = false;  ///< Its name appears somewhere else too.
  int location = 0;
  std::size_t begin = 0;  ///< The tokens of its whole statement, which may declare other names too.
  std::size_t end = 0;

  bool is_sampler() const { return type.find("sampler") != std::string::npos; }
};

/// The position after `foreign_code_pragma`, or the end if there is none.
std::size_t start_of_foreign_code(const TokenEditor& code);

/// Those of preprocessed foreign code, in order. A uniform block is an InputError.
std::vector<Declaration> find_declarations(const TokenEditor& code);

}  // namespace starfx::glsl

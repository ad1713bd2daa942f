#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "glsl/source.h"

namespace starfx::glsl {

/// A checked shader as SPIR-V, with a browser's guarantees built in: variables start at zero, indices are
/// clamped and all arithmetic is 32-bit. It is what engines run.
struct Module {
  Stage stage = Stage::fragment;
  std::vector<std::uint32_t> words;
  std::set<std::string> samplers;  ///< Those that its code reads.
  bool discards = false;
  bool has_loops = false;
  double most_loop_turns = 0;  ///< Of all its loops together. Infinite if no bound is known.
};

struct Expansion {
  std::string text;         ///< Preprocessed, and with foreign code's names modernised.
  std::vector<Path> files;  ///< Those that it included.
};

/// Throws as `compile` does, but only for what the preprocessor finds.
Expansion expand(Source source);

/// Throws an InputError that reads like a compiler's, at the user's own file and line.
Module compile(Source source, Stage stage);

}  // namespace starfx::glsl

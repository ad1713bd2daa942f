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
  std::set<std::string> samplers;  ///< The names of the samplers that its code reads.
  bool discards = false;           ///< It holds a `discard`.
  bool has_loops = false;
  /// An upper bound on the iterations of all its loops together, in one run. Infinite if no bound is known.
  double max_loop_iterations = 0;
};

struct Expansion {
  std::string text;         ///< Preprocessed, and with foreign code's names modernised.
  std::vector<Path> files;  ///< The files on disk that it included, each once.
};

/// Runs only the preprocessor, so that an importer can see what a shader declares. Its precondition and thread
/// safety are those of `compile`. So are its errors, as far as the preprocessor finds them.
Expansion expand(Source source);

/// Preprocesses, checks and compiles one shader. `source.parts` must not be empty.
///
/// Throws an InputError that reads like a compiler's, at the user's own file and line, if the shader is wrong or
/// beyond a limit, or if an include is missing or not allowed. Throws a MachineError if glslang cannot start.
/// Within `run_isolated`, a macro expansion that runs too long ends the child process with an InputError.
///
/// Call it from one thread at a time.
Module compile(Source source, Stage stage);

}  // namespace starfx::glsl

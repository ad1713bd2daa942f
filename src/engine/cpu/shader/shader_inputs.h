#pragma once

#include <functional>
#include <map>
#include <string>

#include "engine/cpu/library/sampler.h"

namespace starfx::cpu {

/// Where a shader's uniforms, samplers and `in` variables come from.
struct ShaderInputs {
  std::uint32_t first_uniform = 0;  ///< Where `starfx_words` starts among the draw's uniform words.
  std::map<std::string, Sampler> samplers;
  /// The value of an `in` variable, or of a built-in one such as gl_FragCoord. `zeros` gives its size and types.
  std::function<Values(const std::string& name, const Values& zeros, bool is_flat)> input;
};

}  // namespace starfx::cpu

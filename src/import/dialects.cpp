#include "import/dialects.h"

#include <algorithm>

#include "base/error.h"

namespace starfx {

const std::vector<Dialect>& dialects() {
  static const std::vector<Dialect> all{isf_dialect(),   shadertoy_dialect(), glsl_viewer_dialect(),
                                        twigl_dialect(), sandbox_dialect(),   plain_glsl_dialect()};
  return all;
}

const Dialect& recognise_dialect(const ShaderFile& file) {
  const auto found =
      std::ranges::find_if(dialects(), [&](const Dialect& dialect) { return dialect.recognises(file); });
  if (found != dialects().end()) return *found;
  throw InputError(
      "{} has neither mainImage() nor main(), so it is not a shader that starfx knows; --dialect names one",
      file.text().name);
}

}  // namespace starfx

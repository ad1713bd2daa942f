#include "settings/tolerance_options.h"

#include "base/choices.h"

namespace starfx {

const std::vector<ToleranceOption>& tolerance_options() {
  static const std::vector<ToleranceOption> all{
      {"threshold", "LEVELS", "Levels of 255 by which any pixel may differ [2]",
       [](Tolerance& t, const std::string& text) { t.threshold = parse_number(text, 0, 255); }},
      {"share", "F", "The share of pixels, from 0 to 1, that may differ by more [0.001]",
       [](Tolerance& t, const std::string& text) { t.share = parse_number(text, 0, 1); }},
      {"flip", "F", "The highest FLIP error allowed anywhere, from 0 to 1 [0.3]",
       [](Tolerance& t, const std::string& text) { t.flip = parse_number(text, 0, 1); }},
      {"allow-nan", "", "Report NaN and infinite pixels without failing",
       [](Tolerance& t, const std::string& text) { t.allow_nan = parse_bool(text); }},
  };
  return all;
}

void apply_tolerance_options(Tolerance& tolerance, const std::vector<GivenOption>& given) {
  for (const GivenOption& option : given) {
    in_context(option.origin,
               [&] { require_named(tolerance_options(), "tolerance", option.name).read(tolerance, option.text); });
  }
}

}  // namespace starfx

#include "settings/tolerance_options.h"

#include "base/choices.h"

namespace starfx {

const std::vector<ToleranceOption>& tolerance_options() {
  static const std::vector<ToleranceOption> all{
      {.name = "threshold",
       .value_name = "LEVELS",
       .help = "Levels of 255 by which any pixel may differ [2]",
       .read = [](Tolerance& t, const std::string& text) { t.threshold = parse_number(text, 0, 255); },
       .write = [](const Tolerance& t) { return fmt::format("{}", t.threshold); }},
      {.name = "share",
       .value_name = "F",
       .help = "The share of pixels, from 0 to 1, that may differ by more [0.001]",
       .read = [](Tolerance& t, const std::string& text) { t.share = parse_number(text, 0, 1); },
       .write = [](const Tolerance& t) { return fmt::format("{}", t.share); }},
      {.name = "flip",
       .value_name = "F",
       .help = "The highest FLIP error allowed anywhere, from 0 to 1 [0.3]",
       .read = [](Tolerance& t, const std::string& text) { t.flip = parse_number(text, 0, 1); },
       .write = [](const Tolerance& t) { return fmt::format("{}", t.flip); }},
      {.name = "allow-nan",
       .help = "Report NaN and infinite pixels without failing",
       .read = [](Tolerance& t, const std::string& text) { t.allow_nan = parse_bool(text); },
       .write = [](const Tolerance& t) { return fmt::format("{}", t.allow_nan); }},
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

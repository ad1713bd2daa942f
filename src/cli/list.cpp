#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/json_output.h"
#include "import/effect_folder.h"
#include "settings/preset.h"

namespace starfx::cli {
namespace {

int list(const Arguments& arguments) {
  Json json{{"effects", Json::array()}, {"presets", Json::array()}};
  std::string text = "Effects, and under each its presets:\n";
  for (const std::string& name : built_in_effect_names()) {
    const Effect effect = built_in_effect(name);
    json["effects"].push_back(
        {{"name", name}, {"description", effect.description}, {"post", effect.takes_picture()}});
    text += fmt::format("\n{:<22}{}\n", name, effect.description);
    for (const auto& [preset, description] : built_in_presets_of(name)) {
      json["presets"].push_back({{"name", preset}, {"effect", name}, {"description", description}});
      text += fmt::format("  {:<20}{}\n", preset, description);
    }
  }
  print_result(arguments.is_on("json") ? json_text(json) + "\n" : text);
  return 0;
}

}  // namespace

Command list_command() {
  return {.name = "list",
          .summary = "List the built-in effects and presets",
          .flags = {json_flag},
          .examples =
              "  starfx list\n"
              "  starfx list --json",
          .run = list};
}

}  // namespace starfx::cli

#include "import/import.h"

#include "core/choices.h"
#include "effect/effect_folder.h"
#include "effect/option_values.h"
#include "effect/preset.h"
#include "import/field_play.h"

namespace starfx {

Effect import_effect(const std::string& name) {
  if (is_link(name)) return import_field_play_link(name);
  if (!is_effect_path(name)) return built_in_effect(name);
  const Path path = name;
  if (folder_exists(path)) return read_effect_folder(path);
  if (path.filename() == "effect.toml") return read_effect_folder(path.parent_path() / ".");
  const std::string plain_name = is_built_in(path) ? path.filename().string() : name;
  if (std::ranges::count(built_in_preset_names(), name) > 0 || lower_case(path.extension().string()) == ".toml") {
    throw InputError("'{0}' is a preset, not an effect; use --preset {0}", name);
  }
  if (file_exists(path)) throw InputError("{} is not an effect folder", name);
  if (path.has_extension()) throw InputError("cannot read {}: No such file or directory", name);
  throw unknown_name("effect", plain_name, built_in_effect_names());
}

}  // namespace starfx

#include "import/import.h"

#include "base/choices.h"
#include "import/dialects.h"
#include "import/effect_folder.h"
#include "import/hosts/field_play.h"
#include "settings/option_values.h"
#include "settings/preset.h"

namespace starfx {
namespace {

/// What all of an effect's shaders start from: where they may read, and the user's -I and -D.
glsl::Source blank_source(const Settings& settings, const Path& own_folder) {
  glsl::Source source{.include_folders = settings.include_folders};
  for (const auto& folders :
       {{own_folder, Path("."), settings.media_folder}, settings.include_folders, settings.allowed_folders}) {
    for (const Path& folder : folders) source.access.allow(folder);
  }
  for (const std::string& define : settings.defines) {
    const auto [name, value] = split_once(define, "=").value_or(std::pair{define, "1"});
    source.defines.text += fmt::format("#define {} {}\n", name, value);
  }
  return source;
}

Effect import_file(const Path& path, std::string fragment, const Settings& settings, const std::string& dialect) {
  const Dialect* named = dialect.empty() ? nullptr : &require_named(dialects(), "dialect", dialect);
  try {
    const ShaderFile file(path, std::move(fragment), blank_source(settings, path.parent_path()), settings);
    const Dialect& chosen = named ? *named : recognise_dialect(file);
    Effect effect = chosen.import(file);
    effect.dialect = chosen.name;
    return effect;
  } catch (const InputError& error) {
    throw ShaderError("{}", error.what());
  }
}

Effect find_effect(const std::string& name, const Settings& settings, const std::string& dialect) {
  if (is_link(name)) return import_field_play_link(name, blank_source(settings, "."));
  if (!is_effect_path(name)) return built_in_effect(name, blank_source(settings, "."));
  const Path path = name;
  if (folder_exists(path)) return read_effect_folder(path, blank_source(settings, path));
  if (path.filename() == "effect.toml") return find_effect((path.parent_path() / ".").string(), settings, dialect);
  if (lower_case(path.extension().string()) == ".toml" ||
      (!file_exists(path) && std::ranges::count(built_in_preset_names(), name) > 0)) {
    throw InputError("'{0}' is a preset, not an effect; use --preset {0}", name);
  }
  if (file_exists(path)) return import_file(path, "", settings, dialect);
  for (std::size_t mark = 0; (mark = name.find('#', mark + 1)) != std::string::npos;) {
    if (file_exists(name.substr(0, mark)))
      return import_file(name.substr(0, mark), name.substr(mark + 1), settings, dialect);
  }
  if (path.has_extension()) throw InputError("cannot read {}: No such file or directory", name);
  return in_context(path.has_parent_path() ? "no folder " + name : "", [&]() -> Effect {
    throw unknown_name("effect", path.filename().string(), built_in_effect_names());
  });
}

}  // namespace

Effect import_effect(const std::string& name, const Settings& settings, const std::string& dialect) {
  Effect effect = find_effect(name, settings, dialect);
  if (!dialect.empty() && effect.dialect != dialect)
    throw InputError("--dialect is for shader files, and {} is not one", effect.name);
  return effect;
}

bool has_shader_extension(const Path& path) {
  const Strings extensions{".glsl", ".frag", ".fs", ".fsh", ".json"};
  return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

}  // namespace starfx

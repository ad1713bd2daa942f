#include "jobs/render/fingerprint.h"

#include "base/embedded.h"
#include "base/error.h"
#include "base/version.h"
#include "glsl/compiler.h"
#include "media/read/media_feed.h"
#include "media/write/output_name.h"
#include "os/digest.h"
#include "settings/options.h"

namespace starfx {
namespace {

void add_source(Digest& digest, const glsl::Source& source, const Effect& effect) {
  bool may_include = false;
  for (const SourceText& part : source.parts) {
    digest.add(part.text);
    may_include |= !is_built_in(part.name) && contains(part.text, "include");
  }
  for (const Parameter& parameter : effect.parameters) may_include |= contains(parameter.code.text, "include");
  if (!may_include) return;
  try {
    for (const Path& file : glsl::expand(effect.with_code(source)).files) digest.add_file(file);
  } catch (const InputError& error) {
    throw ShaderError("{}", error.what());
  }
}

void add_effect(Digest& digest, const Effect& effect) {
  for (const Path& file : effect.files) digest.add_file(file);
  for (const Pass& pass : effect.passes) {
    add_source(digest, pass.shader, effect);
    if (pass.points) add_source(digest, pass.points->placement, effect);
  }
  for (const Channel& channel : effect.channels) {
    digest.add(fmt::format("{} {} {}", channel.filter ? static_cast<int>(*channel.filter) : -1,
                           channel.wrap ? static_cast<int>(*channel.wrap) : -1, channel.media.flip));
    for (const Path& file : files_of(channel.media)) digest.add_file(file);
  }
  for (const Effect& sound : effect.sound) add_effect(digest, sound);
}

}  // namespace

Strings deciding_settings(const Settings& settings, std::span<const Effect> chain) {
  Strings lines;
  for (const Option& option : options()) {
    const bool names_a_path = option.value_name == "EFFECT" || option.value_name == "OUT" ||
                              option.value_name == "DIR" || option.value_name.ends_with("FILE");
    if (names_a_path || option.group == running_group || option.name == "tile") continue;
    for (const std::string& text : option.write(settings, {}))
      lines.push_back(fmt::format("{} = {}", option.name, text));
  }
  for (const Effect& effect : chain) {
    for (const Parameter& parameter : effect.parameters) {
      Strings values;
      for (const Keyframe& key : parameter.curve.keys()) {
        const std::string when =
            fmt::format(" at {} s, {}", key.time, easing_names()[static_cast<std::size_t>(key.easing)]);
        values.push_back(parameter.text(key.value) + (parameter.curve.animated() ? when : ""));
      }
      lines.push_back(fmt::format("{}{} = {}", &effect == chain.data() ? "" : effect.name + ".", parameter.name,
                                  join(values, "; ")));
    }
  }
  return lines;
}

std::string content_digest(std::span<const Effect> chain) {
  Digest digest;
  for (const Effect& effect : chain) add_effect(digest, effect);
  return digest.hex();
}

std::string fingerprint(const Settings& settings, std::span<const Effect> chain) {
  Digest digest;
  digest.add(version());
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.name.starts_with("shaders/")) digest.add(file.text);
  }
  digest.add(join(deciding_settings(settings, chain), "\n"));
  // Left out for EGL, so that renders and manifests from before there was a choice still match.
  if (settings.engine != EngineKind::egl) digest.add(engine_names[static_cast<std::size_t>(settings.engine)]);
  digest.add(content_digest(chain));
  digest.add(OutputName(settings.output).extension());
  if (!settings.encoding.audio.empty()) digest.add_file(settings.encoding.audio);
  return digest.hex();
}

}  // namespace starfx

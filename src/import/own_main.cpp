#include "import/own_main.h"

#include "base/choices.h"

namespace starfx {
namespace {

using Storage = glsl::Declaration::Storage;

/// Versions before 3.00 are all compiled as 4.00, which takes what they took and converts numbers freely.
std::string version_to_compile(const std::string& stated) {
  const int number = std::atoi(stated.c_str());
  if (number < 300) return "400";
  return stated.ends_with("es") ? stated : std::to_string(number);
}

/// WebGL's macros and extensions, for a compiler that is not WebGL's.
std::string with_webgl_macros(std::string text) {
  for (const std::string_view extension :
       {"GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod", "GL_EXT_draw_buffers", "GL_EXT_frag_depth"}) {
    for (const glsl::Token& token : glsl::tokenize(text)) {
      const bool asks_for_it =
          token.text.starts_with('#') && contains(token.text, "extension") && contains(token.text, extension);
      if (asks_for_it) std::fill_n(text.begin() + (token.text.data() - text.data()), token.text.size(), ' ');
    }
  }
  for (const char* macro :
       {"GL_ES", "GL_FRAGMENT_PRECISION_HIGH", "GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod"}) {
    for (const char* before : {"def ", "def\t", "defined(", "defined "}) {
      text = replace_all(text, fmt::format("{}{}", before, macro), fmt::format("{}STARFX_{}", before, macro));
    }
  }
  return text;
}

/// Shaders mix their hosts' habits, so the time and the size go by all their usual names.
HostValues with_usual_names(HostValues values) {
  const auto offer = [&](std::initializer_list<std::string_view> names, std::string_view value) {
    for (const std::string_view name : names) values.emplace(name, value);
  };
  offer({"time", "iTime", "iGlobalTime", "u_time", "uTime", "fGlobalTime"}, "starfx_fx.time");
  offer({"resolution", "iResolution", "u_resolution", "uResolution", "v2Resolution"},
        "vec4(starfx_fx.resolution, 1, 0)");
  offer({"frame", "iFrame", "u_frame", "uFrame"}, "starfx_frame");
  offer({"iTimeDelta", "u_delta", "fFrameTime"}, "1. / starfx_fx.fps");
  offer({"iDate", "u_date"}, "starfx_date");
  return values;
}

std::string result_of(const std::vector<glsl::Declaration>& declarations, int location) {
  for (const glsl::Declaration& output : declarations) {
    if (output.storage != Storage::out || output.location != location || !output.is_used) continue;
    const std::string name = output.name + (output.brackets.empty() ? "" : "[0]");
    const std::map<std::string, std::string> padding{{"vec3", ", 1"}, {"vec2", ", 0, 1"}, {"float", ", 0, 0, 1"}};
    return fmt::format("vec4({}{})", name, padding.contains(output.type) ? padding.at(output.type) : "");
  }
  return "starfx_fragments[0]";
}

}  // namespace

ForeignCode own_main_code(SourceText text, std::vector<SourceText> declared, HostValues values) {
  ForeignCode code{.version = version_to_compile(take_version(text.text)),
                   .harness = {host_file("shared.glsl"), host_file("own_main.glsl")},
                   .parts = std::move(declared),
                   .values = with_usual_names(std::move(values))};
  if (!code.version.ends_with("es")) text.text = with_webgl_macros(std::move(text.text));
  code.parts.push_back(std::move(text));
  return code;
}

AdoptedCode adopt_own_main(const ShaderFile& file, const ForeignCode& code, Effect& effect, int location,
                           std::string_view finish) {
  AdoptedCode adopted = adopt(file, code, effect);
  for (const glsl::Declaration& varying : adopted.declarations) {
    const bool is_input = varying.storage == Storage::in || varying.storage == Storage::varying;
    if (!is_input || !varying.is_used || code.keeps_varyings || adopted.source.bindings.contains(varying.name))
      continue;
    // With no vertex shader to ask, a coordinate is the one thing that a varying is likely to be.
    if (varying.type == "vec2" && varying.brackets.empty()) {
      adopted.source.bindings[varying.name] = "starfx_coord.xy / starfx_fx.size";
    } else {
      effect.add_notice(fmt::format("{}: nothing sets the varying '{}', so it is zero", effect.name, varying.name));
    }
  }
  adopted.source.ending =
      fmt::format("vec4 starfx_result() {{ vec4 starfx_value = {}; return {}; }}",
                  result_of(adopted.declarations, location), replace_all(finish, "color", "starfx_value"));
  return adopted;
}

std::vector<glsl::Declaration> used_samplers(const AdoptedCode& code) {
  std::vector<glsl::Declaration> samplers;
  for (const glsl::Declaration& declaration : code.declarations) {
    if (!declaration.is_sampler() || !declaration.is_used || find_named(samplers, declaration.name)) continue;
    if (std::ranges::count(sampler_type_names, declaration.type) == 0 || !declaration.brackets.empty()) {
      throw InputError("{}: no channel can fill the {} {}{}", code.source.parts.back().name, declaration.type,
                       declaration.name, declaration.brackets);
    }
    samplers.push_back(declaration);
  }
  return samplers;
}

void read_from_channel(const glsl::Declaration& sampler, Sampling sampling, Pass& pass, Effect& effect) {
  const auto kind = static_cast<TextureKind>(choose("sampler", sampler.type, sampler_type_names));
  const std::string name = written_name(sampler);
  if (!find_named(effect.channels, name)) effect.channels.push_back(optional_channel(name, name, kind));
  const MediaSource& media = find_named(effect.channels, name)->media;
  if (effect.picture_channel.empty() && kind == TextureKind::flat && media.file.empty() &&
      media.sound == SoundView::none)
    effect.picture_channel = name;
  pass.inputs.push_back({.name = sampler.name, .source = name, .sampling = sampling});
}

std::string add_mouse(Effect& effect, Numbers initial, std::string_view help) {
  return add_parameter(
      effect, {.name = "mouse", .type = ParameterType::vec2, .help = std::string(help), .curve = Curve(initial)});
}

}  // namespace starfx

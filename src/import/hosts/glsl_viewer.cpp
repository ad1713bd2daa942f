// glslViewer and the Book of Shaders: `u_` uniforms, and buffers that are branches of the same file.
#include "base/choices.h"
#include "import/dialects.h"
#include "import/own_main.h"

namespace starfx {
namespace {

constexpr int max_buffers = 16;

bool is_glsl_viewer(const ShaderFile& file) {
  return file.defines_function("main") && !file.declares_any({"resolution", "surfacePosition"}) &&
         file.declares_any({"u_time", "u_resolution", "u_mouse", "u_tex0", "u_frame", "v_texcoord", "u_buffer0",
                            "u_doubleBuffer0"});
}

/// A pass is the file compiled with one macro defined. Others read it through its sampler's name.
struct Branch {
  std::string macro;
  std::string name;
};

std::vector<Branch> branches_of(const ShaderFile& file) {
  const auto is_tested = [tokens = glsl::tokenize(file.text().text)](const std::string& macro) {
    return std::ranges::any_of(tokens, [&](const glsl::Token& token) {
      return token.kind == glsl::Token::Kind::directive &&
             glsl::has_sequence(glsl::tokenize(token.text.substr(1)), {macro});
    });
  };
  std::vector<Branch> branches;
  for (const auto& [macro, sampler] : {std::pair{"BUFFER_", "u_buffer"}, {"DOUBLE_BUFFER_", "u_doubleBuffer"}}) {
    for (int i = 0; i < max_buffers; ++i) {
      if (is_tested(macro + std::to_string(i)))
        branches.push_back({macro + std::to_string(i), sampler + std::to_string(i)});
    }
  }
  branches.push_back({"", "u_scene"});
  if (is_tested("POSTPROCESSING")) branches.push_back({"POSTPROCESSING", "postprocessing"});
  return branches;
}

/// A comment after a buffer's declaration gives its size: "// 512x512" or "// 0.5".
void read_size(const ShaderFile& file, Pass& pass) {
  for (const std::string_view line : split(file.text().text, "\n")) {
    const auto parts = split_once(line, "//");
    if (!parts || !glsl::has_sequence(glsl::tokenize(parts->first), {"sampler2D", pass.name, ";"})) continue;
    const std::string_view size = split(parts->second, " ").front();
    if (size.empty() || size.find_first_not_of("0123456789.x") != std::string_view::npos) continue;
    if (const auto sides = split_once(size, "x")) {
      pass.width = {std::string(sides->first), file.text().name};
      pass.height = {std::string(sides->second), file.text().name};
    } else {
      pass.scale = {std::string(size), file.text().name};
    }
  }
}

HostValues viewer_values(const ShaderFile& file, Effect& effect) {
  HostValues values{
      {"u_time", "starfx_fx.time"},
      {"u_delta", "1. / starfx_fx.fps"},
      {"u_frame", "starfx_frame"},
      {"u_date", "starfx_date + vec4(0, 1, 0, 0)"},
      {"u_resolution", "vec4(starfx_fx.size, 1, 0)"},
      {"u_mouse", fmt::format("vec4({}, 0, 0)", add_mouse(effect, {}, "In pixels, from the bottom left"))},
      {"u_pixelDensity", "1"},
      {"u_view2d", "1"},
      {"v_texcoord", "starfx_coord.xy / starfx_fx.size"},
      {"v_position", "vec4(2. * starfx_coord.xy / starfx_fx.size - 1., 0, 1)"},
      {"v_color", "1"},
      {"v_normal", "vec3(0, 0, 1)"}};
  const std::vector<glsl::Token> tokens = glsl::tokenize(file.text().text);
  for (std::size_t at = 1; at < tokens.size(); ++at) {
    if (tokens[at - 1].text != "sampler2D") continue;
    values.emplace(fmt::format("{}Resolution", tokens[at].text),
                   fmt::format("textureSize({}, 0)", tokens[at].text));
    values.emplace(fmt::format("{}Time", tokens[at].text), "starfx_fx.time");
  }
  return values;
}

Effect import_glsl_viewer(const ShaderFile& file) {
  Effect effect = file.empty_effect();
  const std::vector<Branch> branches = branches_of(file);
  const HostValues values = viewer_values(file, effect);
  for (const Branch& branch : branches) {
    const std::string defines = fmt::format("#define GLSLVIEWER 300\n#define PLATFORM_LINUX\n{}{}",
                                            branch.macro.empty() ? "" : "#define ", branch.macro);
    AdoptedCode code =
        adopt_own_main(file, own_main_code(file.text(), {{"<glslViewer>", defines}}, values), effect);
    // A texture's size may be read without the texture.
    for (glsl::Declaration& sampler : code.declarations)
      sampler.is_used |= code.source.bindings.contains(sampler.name + "Resolution");

    Pass pass{.name = branch.name, .shader = code.source};
    if (contains(branch.macro, "BUFFER")) {
      pass.when = Schedule::step;
      pass.format = TextureFormat::rgba32f;
      read_size(file, pass);
    }
    for (const glsl::Declaration& sampler : used_samplers(code)) {
      const bool is_drawn =
          find_named(branches, sampler.name) && (sampler.name != "u_scene" || branch.macro == "POSTPROCESSING");
      if (is_drawn) {
        pass.inputs.push_back({.name = sampler.name, .source = sampler.name});
      } else {
        read_from_channel(sampler, {Filter::linear, Wrap::repeat}, pass, effect);
      }
    }
    effect.passes.push_back(std::move(pass));
  }
  return effect;
}

}  // namespace

Dialect glsl_viewer_dialect() { return {"glslviewer", is_glsl_viewer, import_glsl_viewer}; }

}  // namespace starfx

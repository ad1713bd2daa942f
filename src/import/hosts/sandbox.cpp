// GLSL Sandbox: WebGL 1, with `time`, `resolution`, `mouse` and the last frame.
#include <fmt/format.h>

#include "import/dialects.h"
#include "import/own_main.h"

namespace starfx {
namespace {

bool is_sandbox(const ShaderFile& file) {
  std::string text = file.text().text;
  return file.defines_function("main") && std::atoi(take_version(text).c_str()) <= 100 &&
         file.declares_any({"time", "resolution", "mouse", "surfacePosition", "backbuffer"});
}

Effect import_sandbox(const ShaderFile& file) {
  Effect effect = file.empty_effect();
  const std::string mouse = add_mouse(effect, {0.5, 0.5}, "As a share of the frame, from its bottom left");
  const HostValues values{
      {"time", "starfx_fx.time"},
      {"resolution", "vec4(starfx_fx.resolution, 1, 0)"},
      {"mouse", fmt::format("vec4({}, 0, 0)", mouse)},
      {"surfaceSize", "starfx_fx.resolution / starfx_fx.resolution.y"},
      {"surfacePosition", "vec4((starfx_coord.xy - .5 * starfx_fx.resolution) / starfx_fx.resolution.y, 0, 1)"}};
  const AdoptedCode code = adopt_own_main(file, own_main_code(file.text(), {}, values), effect);

  Pass pass{.name = "main", .shader = code.source};
  // The site binds only the last frame, and every sampler starts out pointing at it.
  for (const glsl::Declaration& sampler : used_samplers(code)) {
    if (sampler.type != "sampler2D") {
      read_from_channel(sampler, {}, pass, effect);
      continue;
    }
    pass.inputs.push_back({.name = sampler.name, .source = pass.name, .sampling = {Filter::nearest}});
    pass.when = Schedule::step;
    pass.format = TextureFormat::rgba8;
  }
  effect.passes.push_back(pass);
  if (pass.when == Schedule::step) add_copy_pass(effect, pass.name);
  return effect;
}

}  // namespace

Dialect sandbox_dialect() { return {"sandbox", is_sandbox, import_sandbox}; }

}  // namespace starfx

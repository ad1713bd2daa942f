// GLSL with a main() and no particular host. It gets the time and the size under all their usual names.
#include "import/dialects.h"
#include "import/own_main.h"

namespace starfx {
namespace {

bool has_main(const ShaderFile& file) { return file.defines_function("main"); }

HostValues usual_values(const ShaderFile& file, Effect& effect) {
  HostValues values;
  const auto offer = [&](std::initializer_list<std::string_view> names, const std::string& value) {
    for (const std::string_view name : names) values.emplace(name, value);
  };
  offer({"time", "iTime", "iGlobalTime", "u_time", "uTime", "Time", "fGlobalTime"}, "starfx_fx.time");
  offer({"resolution", "iResolution", "u_resolution", "uResolution", "Resolution", "v2Resolution"},
        "vec4(starfx_fx.resolution, 1, 0)");
  offer({"frame", "iFrame", "u_frame", "uFrame"}, "starfx_frame");
  offer({"iTimeDelta", "u_delta", "fFrameTime"}, "1. / starfx_fx.fps");
  offer({"iDate", "u_date"}, "starfx_date");
  const std::initializer_list<std::string_view> pointers{"mouse", "iMouse", "u_mouse", "uMouse"};
  if (file.mentions_any(pointers))
    offer(pointers, fmt::format("vec4({}, 0, 0)", add_mouse(effect, {}, "Handed to the shader as it is")));
  return values;
}

Effect import_plain_glsl(const ShaderFile& file) {
  Effect effect = file.empty_effect();
  const AdoptedCode code = adopt_own_main(file, own_main_code(file.text(), {}, usual_values(file, effect)), effect);
  Pass pass{.name = "main", .shader = code.source};
  for (const glsl::Declaration& sampler : used_samplers(code))
    read_from_channel(sampler, {Filter::linear, Wrap::repeat}, pass, effect);
  effect.passes.push_back(pass);
  return effect;
}

}  // namespace

Dialect plain_glsl_dialect() { return {"glsl", has_main, import_plain_glsl}; }

}  // namespace starfx

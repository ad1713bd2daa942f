// GLSL with a main() and no particular host. It gets the time and the size under all their usual names.
#include <fmt/format.h>

#include "import/dialects.h"
#include "import/own_main.h"

namespace starfx {
namespace {

bool has_main(const ShaderFile& file) { return file.defines_function("main"); }

HostValues mouse_values(const ShaderFile& file, Effect& effect) {
  HostValues values;
  for (const char* name : {"mouse", "iMouse", "u_mouse", "uMouse"}) {
    if (file.declares_any({name}))
      values[name] = fmt::format("vec4({}, 0, 0)", add_mouse(effect, {}, "Handed to the shader as it is"));
  }
  return values;
}

Effect import_plain_glsl(const ShaderFile& file) {
  Effect effect = file.empty_effect();
  const AdoptedCode code = adopt_own_main(file, own_main_code(file.text(), {}, mouse_values(file, effect)), effect);
  Pass pass{.name = "main", .shader = code.source};
  for (const glsl::Declaration& sampler : used_samplers(code))
    read_from_channel(sampler, {Filter::linear, Wrap::repeat}, pass, effect);
  effect.passes.push_back(pass);
  return effect;
}

}  // namespace

Dialect plain_glsl_dialect() { return {"glsl", has_main, import_plain_glsl}; }

}  // namespace starfx

#include "jobs/render/engines.h"

#include "base/error.h"
#include "engine/cpu/cpu_engine.h"
#include "engine/egl/egl_engine.h"

namespace starfx {
namespace {

constexpr bool has_cpu_engine = STARFX_CPU_ENGINE;

InputError no_cpu_engine() {
  return InputError("this starfx was built without --engine cpu; the CMake option is STARFX_CPU_ENGINE");
}

}  // namespace

std::unique_ptr<Engine> make_engine(EngineChoice choice) {
  if (choice.kind == EngineKind::egl) return make_egl_engine(choice.device);
  if (choice.device) throw InputError("--device chooses an EGL device, and --engine cpu uses none");
  if constexpr (has_cpu_engine) return make_cpu_engine();
  throw no_cpu_engine();
}

bool cpu_engine_would_beat([[maybe_unused]] const Engine& engine) {
  if constexpr (has_cpu_engine) return engine.emulates_gpu() && is_cpu_engine_fast();
  return false;
}

std::string cpu_engine_details() {
  if constexpr (has_cpu_engine) return describe_cpu_engine();
  throw no_cpu_engine();
}

}  // namespace starfx

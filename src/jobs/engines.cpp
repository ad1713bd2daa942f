#include "jobs/engines.h"

#include "core/error.h"
#include "cpu/cpu_engine.h"
#include "egl/egl_engine.h"

namespace starfx {

std::unique_ptr<Engine> make_engine(const Settings& settings) {
  if (settings.engine == EngineKind::egl) return make_egl_engine(settings.device);
  if (settings.device) throw InputError("--device chooses an EGL device, and --engine cpu uses none");
#if STARFX_CPU_ENGINE
  return make_cpu_engine();
#else
  throw InputError("this starfx was built without --engine cpu; the CMake option is STARFX_CPU_ENGINE");
#endif
}

bool has_cpu_engine() { return STARFX_CPU_ENGINE; }

}  // namespace starfx

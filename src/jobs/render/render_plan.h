#pragma once

#include <vector>

#include "effect/effect.h"
#include "media/write/writer.h"
#include "render/renderer.h"
#include "settings/settings.h"

namespace starfx {

/// A render whose settings have all been checked and resolved.
struct RenderPlan {
  Settings settings;  ///< With the format's defaults filled in, so that saving them reproduces the render.
  std::vector<Effect> chain;
  RenderSettings picture;
  Clip clip;
  Strings notices;  ///< Where the result will differ from what was literally asked.
};

/// Throws an InputError for anything that can be found wrong without compiling a shader or opening a file.
RenderPlan plan_render(Settings settings);

}  // namespace starfx

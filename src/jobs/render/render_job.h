#pragma once

#include <cstdint>
#include <functional>

#include "engine/engine.h"
#include "jobs/render/render_plan.h"

namespace starfx {

struct RenderEvents {
  std::function<void(const std::string&)> notice = [](const std::string&) {};
  /// Unlike a notice, it depends on the machine and says nothing about the result.
  std::function<void(const std::string&)> advice = [](const std::string&) {};
  /// Told how many frames have been written, from a thread of the job's own.
  std::function<void(std::int64_t done)> progress = [](std::int64_t) {};
  std::function<void(std::int64_t frame, const Image&)> drawn = [](std::int64_t, const Image&) {};
};

void run_render(const RenderPlan& plan, Engine& engine, const RenderEvents& events);

}  // namespace starfx

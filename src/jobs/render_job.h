#pragma once

#include <cstdint>
#include <functional>

#include "jobs/render_plan.h"
#include "render/engine.h"

namespace starfx {

/// Told how many frames have been written, from a thread of the job's own.
using ProgressCallback = std::function<void(std::int64_t done)>;

void run_render(const RenderPlan& plan, Engine& engine, const ProgressCallback& progress);

}  // namespace starfx

#pragma once

#include <memory>

#include "jobs/render_plan.h"
#include "render/engine.h"

namespace starfx {

/// The engine that the settings ask for, and never another.
std::unique_ptr<Engine> make_engine(const Settings& settings);

constexpr bool has_cpu_engine = STARFX_CPU_ENGINE;

/// What it would run with on this machine.
std::string cpu_engine_details();

}  // namespace starfx

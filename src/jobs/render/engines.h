#pragma once

#include <memory>

#include "engine/engine.h"
#include "jobs/render/render_plan.h"

namespace starfx {

/// The engine that the settings ask for, and never another.
std::unique_ptr<Engine> make_engine(const Settings& settings);

/// Whether `--engine cpu` is built in, and would draw faster than `engine`.
bool cpu_engine_would_beat(const Engine& engine);

/// What it would run with on this machine.
std::string cpu_engine_details();

}  // namespace starfx

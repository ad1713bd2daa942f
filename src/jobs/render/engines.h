#pragma once

#include <memory>

#include "engine/engine.h"

namespace starfx {

/// The engine that was chosen, and never another. Throws an InputError if this build or this machine has no such
/// engine or device, and a MachineError if there is no driver.
std::unique_ptr<Engine> make_engine(EngineChoice choice);

/// Whether `--engine cpu` is built in, and would draw faster than `engine`.
bool cpu_engine_would_beat(const Engine& engine);

/// What it would run with on this machine.
std::string cpu_engine_details();

}  // namespace starfx

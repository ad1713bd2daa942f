#pragma once

#include <memory>

#include "engine/engine.h"

namespace starfx {

/// The engine that compiles shaders to this processor's vector instructions. docs/cpu-engine.md explains it.
std::unique_ptr<Engine> make_cpu_engine();

/// Whether it beats a software rasteriser on this processor.
bool is_cpu_engine_fast();

/// Its instruction set, threads and compiler.
std::string describe_cpu_engine();

}  // namespace starfx

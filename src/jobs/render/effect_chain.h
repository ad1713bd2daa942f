#pragma once

#include <vector>

#include "effect/effect.h"
#include "settings/settings.h"

namespace starfx {

/// The effect and its post effects, with their parameters set and their channels supplied. A post effect that is
/// used twice is named NAME-2 the second time.
std::vector<Effect> load_chain(const Settings& settings);

/// Compiles every shader of the chain, which takes no engine. Throws an InputError at the first that fails.
void compile_chain(const std::vector<Effect>& chain);

}  // namespace starfx

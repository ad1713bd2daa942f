#pragma once

#include "base/json.h"
#include "cli/messages.h"

namespace starfx::cli {

inline void print_json(const Json& json) { print_result(json_text(json) + "\n"); }

}  // namespace starfx::cli

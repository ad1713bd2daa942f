#pragma once

#include <nlohmann/json.hpp>

#include "cli/messages.h"

namespace starfx::cli {

using Json = nlohmann::ordered_json;

/// A file name need not be valid UTF-8, so such bytes are replaced.
inline void print_json(const Json& json) {
  print_result(json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace starfx::cli

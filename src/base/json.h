#pragma once

#include <nlohmann/json.hpp>

namespace starfx {

using Json = nlohmann::ordered_json;

/// A file name need not be valid UTF-8, so such bytes are replaced.
inline std::string json_text(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace starfx

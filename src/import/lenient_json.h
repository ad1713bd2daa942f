#pragma once

#include <string>
#include <string_view>

#include "base/json.h"
#include "os/files.h"

namespace starfx {

/// Parses JSON as the hosts do: comments, trailing commas, and numbers such as ".5" or "1." are taken.
/// Throws an InputError with the file and the line.
Json parse_lenient_json(const SourceText& source);

/// An object's member as text, whatever its type; "" if it is missing or null.
std::string text_at(const Json& object, const char* key);

/// An object's member; null if it is missing. Iterating over null visits nothing.
const Json& member(const Json& object, const char* key);

}  // namespace starfx

#pragma once

#include <string>
#include <string_view>

namespace starfx {

/// Converts UTF-8, UTF-16, UTF-32 or a legacy code page to UTF-8 with "\n" line ends, plain spaces and no
/// byte-order mark. Bytes that are not valid UTF-8 are taken as Latin-1; they matter only in comments.
std::string decode_text(std::string_view bytes);

}  // namespace starfx

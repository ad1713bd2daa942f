#pragma once

#include <string>
#include <string_view>

#include "os/files.h"

namespace starfx {

/// Text for HTML or XML, in an element or a quoted attribute. What XML cannot hold at all becomes U+FFFD.
std::string escaped(std::string_view text);

/// A relative path as a URL.
std::string url_of(const Path& path);

std::string base64(std::string_view bytes);

/// A whole page with the project's style. `body` is markup.
std::string html_page(std::string_view title, std::string_view body);

}  // namespace starfx

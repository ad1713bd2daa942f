#pragma once

#include <string_view>

namespace starfx {

std::string_view version();

}  // namespace starfx

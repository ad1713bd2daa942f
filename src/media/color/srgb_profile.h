#pragma once

#include <string>

namespace starfx {

/// An ICC profile of sRGB, for formats that have no shorter way to say so.
const std::string& srgb_profile();

}  // namespace starfx

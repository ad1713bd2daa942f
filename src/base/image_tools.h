#pragma once

#include "base/image.h"

namespace starfx {

/// A copy in 8 bits, with NaN as 0. Unless `keep_alpha`, it is opaque.
Image quantised(const Image& image, bool keep_alpha);

/// An 8-bit image, made smaller by a whole factor so that it is at most `max_width` wide.
Image shrunk(const Image& image, int max_width);

}  // namespace starfx

#pragma once

#include "core/files.h"

namespace starfx {

/// Where a channel's pictures come from.
struct MediaSource {
  Path file;         ///< Empty until the user supplies one.
  bool flip = true;  ///< Puts the picture's top row at v = 1, which is upright on screen.
};

}  // namespace starfx

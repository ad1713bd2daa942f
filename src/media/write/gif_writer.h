#pragma once

#include "media/write/writer.h"

namespace starfx {

/// A repeating GIF with one palette, made from all of the clip's frames.
std::unique_ptr<Writer> make_gif_writer(const Clip& clip);

}  // namespace starfx

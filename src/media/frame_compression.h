#pragma once

#include <string>
#include <string_view>

#include "media/libav.h"

namespace starfx {

/// A frame's pixels, lightly compressed for a stay on disk.
std::string compress_frame(const AVFrame& frame);
/// `frame` has the size and the format that were compressed. Returns false if the bytes do not fit it.
bool decompress_frame(std::string_view bytes, AVFrame& frame);

}  // namespace starfx

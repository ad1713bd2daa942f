#pragma once

#include <string>
#include <string_view>

#include "media/libav.h"

namespace starfx {

/// A frame's pixels, with a checksum, for a stay on disk. `level` is libdeflate's, where 0 only stores them.
std::string compress_frame(const AVFrame& frame, int level);
/// `frame` has the size and the format that were compressed. Returns false if the bytes do not fit it.
bool decompress_frame(std::string_view bytes, AVFrame& frame);

}  // namespace starfx

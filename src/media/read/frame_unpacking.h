#pragma once

#include "base/image.h"
#include "media/libav.h"

namespace starfx {

/// A decoded frame as RGBA, turned as its EXIF data or its stream asks. More than 8 bits give floats.
Image unpack_frame(const AVFrame& frame, const AVStream& stream);

}  // namespace starfx

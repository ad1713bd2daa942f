#pragma once

#include <vector>

#include "render/timeline.h"

namespace starfx {

/// `count` samples in order of time, centred on the pixel and on the frame's time. Along x, y and time alike,
/// each of `count` equal strips holds one. `shutter` is the part of the frame interval that they span.
std::vector<SamplePosition> sample_pattern(int count, double shutter);

}  // namespace starfx

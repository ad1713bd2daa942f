#pragma once

#include "compare/plane.h"

namespace starfx {

/// How visible the difference is at each pixel, from 0 to 1, when one picture is flipped to the other. This is
/// FLIP, from Andersson, Nilsson, Akenine-Möller, Oskarsson, Åström and Fairchild (2020), at its 67 pixels a
/// degree. The values of both pictures must lie from 0 to 1.
Plane flip_errors(const Planes& reference, const Planes& result);

}  // namespace starfx

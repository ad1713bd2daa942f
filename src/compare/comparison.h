#pragma once

#include <optional>

#include "base/text.h"
#include "compare/plane.h"
#include "compare/tolerance.h"

namespace starfx {

struct Comparison {
  double largest_difference = 0;  ///< Levels of 255, in any channel.
  double differing_share = 0;     ///< Of the pixels, that differ by more than the threshold.
  double mean_flip = 0;
  double peak_flip = 0;
  std::optional<Plane> flip;  ///< Missing if the pictures are identical or of different sizes.
  Strings faults;             ///< Each way in which the tolerance is exceeded.
};

/// The pictures may differ in size, which is a fault, and in precision. Values above white count in full.
Comparison compare_images(const Image& reference, const Image& result, const Tolerance& tolerance);

/// FLIP errors in colours that run from black through red to white.
Image heat_map(const Comparison& comparison, Size size);

/// Pixels with a NaN or an infinity in their colour.
std::size_t count_non_finite(const Image& image);

}  // namespace starfx

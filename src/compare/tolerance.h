#pragma once

namespace starfx {

/// How far two pictures may differ and still count as the same. The defaults pass the rounding noise between
/// drivers.
struct Tolerance {
  double threshold = 2;  ///< Levels of 255 by which a pixel may differ.
  double share = 0.001;  ///< Of the pixels, that may differ by more.
  double flip = 0.3;     ///< The highest FLIP error, from 0 to 1, allowed anywhere.
  bool allow_nan = false;
};

}  // namespace starfx

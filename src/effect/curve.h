#pragma once

#include <array>
#include <vector>

#include "base/text.h"

namespace starfx {

/// A scalar, vector or colour. Unused components are zero.
using Numbers = std::array<double, 4>;

/// How a value travels from one keyframe to the next.
enum class Easing { linear, step, ease, ease_in, ease_out };
/// In the order of `Easing`.
const Strings& easing_names();

struct Keyframe {
  double time = 0;  ///< Seconds.
  Numbers value{};
  Easing easing = Easing::linear;
};

/// A value over time. It holds still before its first keyframe and after its last.
class Curve {
 public:
  Curve() : Curve(Numbers{}) {}
  explicit Curve(Numbers constant) : keys_{{.value = constant}} {}
  /// `keys` is not empty, and its times rise.
  explicit Curve(std::vector<Keyframe> keys) : keys_(std::move(keys)) {}

  bool animated() const { return keys_.size() > 1; }
  const std::vector<Keyframe>& keys() const { return keys_; }

  Numbers at(double time) const;
  /// The exact area under the curve from 0 to `time`.
  Numbers integral(double time) const;

 private:
  double area_since_first_key(double time, std::size_t component) const;

  std::vector<Keyframe> keys_;
};

}  // namespace starfx

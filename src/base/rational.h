#pragma once

#include <cstdint>
#include <numeric>
#include <string>

namespace starfx {

/// An exact positive ratio, such as a frame rate.
struct Rational {
  std::int64_t num = 1;
  std::int64_t den = 1;

  static Rational reduced(std::int64_t num, std::int64_t den) {
    const std::int64_t divisor = std::gcd(num, den);
    return {num / divisor, den / divisor};
  }

  double value() const { return static_cast<double>(num) / static_cast<double>(den); }
  std::string text() const { return std::to_string(num) + (den == 1 ? "" : "/" + std::to_string(den)); }
  bool operator==(const Rational&) const = default;
};

/// Division and remainder that round towards minus infinity. `divisor` is positive.
constexpr std::int64_t floor_mod(std::int64_t value, std::int64_t divisor) {
  return (value % divisor + divisor) % divisor;
}
constexpr std::int64_t floor_div(std::int64_t value, std::int64_t divisor) {
  return (value - floor_mod(value, divisor)) / divisor;
}

/// The time of a frame in seconds. It is computed from integers, so it never drifts.
inline double frame_time(std::int64_t frame, Rational fps) {
  return static_cast<double>(frame * fps.den) / static_cast<double>(fps.num);
}

/// Consecutive frames, by their own numbers.
struct FrameRange {
  std::int64_t first = 0;
  std::int64_t count = 1;

  std::int64_t last() const { return first + count - 1; }
  bool operator==(const FrameRange&) const = default;
};

}  // namespace starfx

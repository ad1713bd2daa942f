#include "engine/cpu/library/transcendental.h"

#include <cmath>
#include <numbers>

namespace starfx::cpu {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
constexpr float pi_low_part = -8.74227766e-08F;

/// An angle as a multiple of pi and a remainder within ±pi/2. The sine and the cosine of one angle share it.
class ReducedAngle {
 public:
  explicit ReducedAngle(Value x) : rounded_(fma(x, 1 / pi, rounding_bias)) {
    const Value half_turns = rounded_ - rounding_bias;
    rest_ = fma(half_turns, -pi_low_part, fma(half_turns, -pi, x));
  }

  Value sin() const {
    const Value square = rest_ * rest_;
    const Value factor = polynomial(square, {-0.166666567F, 0.00833300594F, -0.000198058115F, 2.59827516e-06F});
    return finished(fma(rest_ * square, factor, rest_));
  }

  Value cos() const {
    return finished(polynomial(rest_ * rest_, {1, -0.499999285F, 0.0416638963F, -0.00138551637F, 2.31760805e-05F}));
  }

 private:
  /// Flips the sign in odd half turns. The bounds hold even for angles too large to reduce, and let NaN through.
  Value finished(Value wave) const {
    return lesser(1.F, greater(-1.F, as_real(to_word(wave) ^ (to_word(rounded_) << 31))));
  }

  Value rounded_;
  Value rest_;
};

/// For x from 0 to 1.
Value acos_of_magnitude(Value x) {
  return sqrt(1.F - x) * polynomial(x, {pi / 2, -0.214600474F, 0.0890066922F, -0.0503532104F, 0.0314463414F,
                                        -0.0179696884F, 0.00736287329F, -0.00147552218F});
}

/// The angle of a point in the first quadrant.
Value quadrant_angle(Value y, Value x) {
  const Value is_steep = y > x;
  const Value ratio = select(is_steep, x, y) / select(is_steep, y, x);
  const Value square = ratio * ratio;
  const Value factor = polynomial(square, {-0.333316594F, 0.199627042F, -0.139765814F, 0.0979423299F, -0.057773564F,
                                           0.0230401196F, -0.00435540127F});
  const Value angle = fma(ratio * square, factor, ratio);
  return select(is_steep, pi / 2 - angle, angle);
}

/// For any x, where `log` takes only positive, finite ones.
Value checked_log(Value x) {
  return select((x > 0.F) & (x < infinity), log(x),
                select(equal(x, 0.F), -infinity, x * select(x > 0.F, 1.F, not_a_number)));
}

Value whole_power(Value x, int exponent) {
  if (exponent == 0) return 1.F;
  const Value half = whole_power(x, exponent / 2);
  return half * half * (exponent % 2 ? x : 1.F);
}

}  // namespace

Value sin(Value x) { return ReducedAngle(x).sin(); }
Value cos(Value x) { return ReducedAngle(x).cos(); }
Value asin(Value x) { return with_sign_of(x, pi / 2 - acos_of_magnitude(abs(x))); }

Value acos(Value x) {
  const Value angle = acos_of_magnitude(abs(x));
  return select(x < 0.F, pi - angle, angle);
}

Value atan(Value x) { return with_sign_of(x, quadrant_angle(abs(x), 1.F)); }

Value atan2(Value y, Value x) {
  const Value angle = quadrant_angle(abs(y), abs(x));
  const Value upper = select(x < 0.F, pi - angle, angle);
  return select(y < 0.F, -upper, upper);
}

Value exp2(Value x) {
  const Value bounded = greater(lesser(x, 128.F), -127.F);
  const Value biased = bounded + (rounding_bias + 127);
  const Value rest = bounded - (biased - (rounding_bias + 127));
  return as_real(to_word(biased) << 23) *
         polynomial(rest, {1, 0.693147004F, 0.240222424F, 0.0555073284F, 0.00967152603F, 0.0013265172F});
}

Value exp(Value x) { return exp2(x * std::numbers::log2e_v<float>); }

Value log2(Value x) {
  const Value bits = to_word(x);
  const Value exponent = shift_right_signed(bits - to_word(std::numbers::sqrt2_v<float> / 2), 23);
  const Value rest = as_real(bits - (exponent << 23)) - 1.F;
  const Value factor = polynomial(rest, {1.4426949F, -0.721352458F, 0.480931163F, -0.360263467F, 0.28686887F,
                                         -0.24832277F, 0.235709652F, -0.149733394F});
  return fma(rest, factor, to_real(exponent));
}

Value log(Value x) { return log2(x) * std::numbers::ln2_v<float>; }

Value pow(Value x, Value y) {
  if (y == .5F) return sqrt(x);
  if (y.is_constant() && y.real() >= 0 && y.real() <= 32 && y.real() == std::floor(y.real()))
    return whole_power(x, static_cast<int>(y.real()));
  return exp2(y * log2(x));
}

Value sinh(Value x) { return .5F * (exp(x) - exp(-x)); }
Value cosh(Value x) { return .5F * (exp(x) + exp(-x)); }

Value tanh(Value x) {
  const Value growth = exp(2.F * clamp(x, -10.F, 10.F));
  return (growth - 1.F) / (growth + 1.F);
}

Value asinh(Value x) { return with_sign_of(x, checked_log(abs(x) + sqrt(fma(x, x, 1.F)))); }
Value acosh(Value x) { return checked_log(x + sqrt(fma(x, x, -1.F))); }
Value atanh(Value x) { return .5F * checked_log((1.F + x) / (1.F - x)); }

}  // namespace starfx::cpu

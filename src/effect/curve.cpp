#include "effect/curve.h"

#include <algorithm>
#include <cmath>

namespace starfx {
namespace {

/// Every easing is a cubic a u + b u^2 + c u^3 over 0 <= u < 1, which makes its integral exact.
struct Cubic {
  double a, b, c;

  double at(double u) const { return u * (a + u * (b + u * c)); }
  double area(double u) const { return u * u * (a / 2 + u * (b / 3 + u * c / 4)); }
};

Cubic cubic_of(Easing easing) {
  switch (easing) {
    case Easing::linear: return {1, 0, 0};
    case Easing::ease: return {0, 3, -2};
    case Easing::ease_in: return {0, 1, 0};
    case Easing::ease_out: return {2, -1, 0};
    case Easing::step: break;
  }
  return {0, 0, 0};
}

}  // namespace

const Strings& easing_names() {
  static const Strings names{"linear", "step", "ease", "ease-in", "ease-out"};
  return names;
}

Numbers Curve::at(double time) const {
  const auto to = std::ranges::upper_bound(keys_, time, {}, &Keyframe::time);
  if (to == keys_.begin()) return to->value;
  const auto from = to - 1;
  if (to == keys_.end()) return from->value;
  const double share = cubic_of(from->easing).at((time - from->time) / (to->time - from->time));
  Numbers value{};
  for (std::size_t i = 0; i < value.size(); ++i) value[i] = std::lerp(from->value[i], to->value[i], share);
  return value;
}

Numbers Curve::integral(double time) const {
  Numbers area{};
  for (std::size_t i = 0; i < area.size(); ++i)
    area[i] = area_since_first_key(time, i) - area_since_first_key(0, i);
  return area;
}

double Curve::area_since_first_key(double time, std::size_t component) const {
  double area = keys_.front().value[component] * std::min(time - keys_.front().time, 0.0) +
                keys_.back().value[component] * std::max(time - keys_.back().time, 0.0);
  for (auto from = keys_.begin(), to = from + 1; to != keys_.end() && from->time < time; ++from, ++to) {
    const double span = to->time - from->time;
    const double u = std::min((time - from->time) / span, 1.0);
    const double rise = to->value[component] - from->value[component];
    area += span * (from->value[component] * u + rise * cubic_of(from->easing).area(u));
  }
  return area;
}

}  // namespace starfx

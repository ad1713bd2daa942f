#include "compare/flip.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace starfx {
namespace {

using Color = std::array<float, 3>;
using Kernel = std::vector<float>;
using std::numbers::pi_v;

constexpr float pixels_per_degree = 67;

/// XYZ relative to the white point, and back.
Color xyz_of(Color rgb) {
  return {(0.4123866F * rgb[0] + 0.3575915F * rgb[1] + 0.1804505F * rgb[2]) / 0.9504285F,
          0.2126368F * rgb[0] + 0.7151830F * rgb[1] + 0.0721802F * rgb[2],
          (0.0193306F * rgb[0] + 0.1191972F * rgb[1] + 0.9503726F * rgb[2]) / 1.0889004F};
}

Color rgb_of(Color relative) {
  const auto [x, y, z] = Color{relative[0] * 0.9504285F, relative[1], relative[2] * 1.0889004F};
  return {3.2410032F * x - 1.5373990F * y - 0.4986159F * z, -0.9692243F * x + 1.8759300F * y + 0.0415542F * z,
          0.0556394F * x - 0.2040112F * y + 1.0571490F * z};
}

/// L*a*b*, with the Hunt effect: colours matter less in the dark.
Color hunt_lab(Color rgb) {
  for (float& channel : rgb) channel = std::clamp(channel, 0.0F, 1.0F);
  Color f = xyz_of(rgb);
  for (float& t : f) t = t > 216.0F / 24389 ? std::cbrt(t) : t * 841 / 108 + 4.0F / 29;
  const float lightness = 116 * f[1] - 16;
  return {lightness, 5 * lightness * (f[0] - f[1]), 2 * lightness * (f[1] - f[2])};
}

float color_distance(Color a, Color b) {
  return std::pow(std::abs(a[0] - b[0]) + std::hypot(a[1] - b[1], a[2] - b[2]), 0.7F);
}

/// Scaled so that the positive weights add up to 1, and the negative ones to -1.
template <class Weight>
Kernel make_kernel(int reach, Weight weight) {
  Kernel kernel;
  float positive = 0;
  float negative = 0;
  for (int x = -reach; x <= reach; ++x) {
    const float value = kernel.emplace_back(weight(static_cast<float>(x)));
    positive += std::max(value, 0.0F);
    negative -= std::min(value, 0.0F);
  }
  for (float& value : kernel) value /= value < 0 ? negative : positive;
  return kernel;
}

/// One Gaussian of the eye's contrast sensitivity. `spread` is the paper's b.
Plane blurred(const Plane& plane, float spread) {
  const Kernel kernel = make_kernel(
      10, [=](float x) { return std::exp(-std::pow(pi_v<float> * x / pixels_per_degree, 2.0F) / spread); });
  return convolved(plane, kernel, kernel);
}

struct Percept {
  std::vector<Color> colors;
  std::vector<float> edges;
  std::vector<float> points;
};

std::vector<float> feature_strength(const Plane& luminance, bool points) {
  constexpr float deviation = 0.5F * 0.082F * pixels_per_degree;
  const auto gaussian = [](float x) { return std::exp(-x * x / (2 * deviation * deviation)); };
  const Kernel smooth = make_kernel(9, gaussian);
  const Kernel detect =
      make_kernel(9, [&](float x) { return (points ? x * x / (deviation * deviation) - 1 : -x) * gaussian(x); });
  std::vector<float> strength = convolved(luminance, detect, smooth).values;
  std::ranges::transform(strength, convolved(luminance, smooth, detect).values, strength.begin(),
                         [](float x, float y) { return std::sqrt(x * x + y * y); });
  return strength;
}

Percept perceive(const Planes& picture) {
  const Size size = picture[0].size;
  Plane luminance{size};
  Plane red_green{size};
  Plane blue_yellow{size};
  for (std::size_t i = 0; i < size.area(); ++i) {
    Color light{picture[0].values[i], picture[1].values[i], picture[2].values[i]};
    for (float& v : light) v = v <= 0.04045F ? v / 12.92F : std::pow((v + 0.055F) / 1.055F, 2.4F);
    const auto [x, y, z] = xyz_of(light);
    luminance.values[i] = y;
    red_green.values[i] = x - y;
    blue_yellow.values[i] = y - z;
  }

  // The blue-yellow filter is two Gaussians, each weighing a sqrt(b).
  const float wide_share = 34.1F * std::sqrt(0.04F) / (34.1F * std::sqrt(0.04F) + 13.5F * std::sqrt(0.025F));
  const std::array seen{blurred(luminance, 0.0047F), blurred(red_green, 0.0053F), blurred(blue_yellow, 0.04F),
                        blurred(blue_yellow, 0.025F)};
  Percept percept{std::vector<Color>(size.area()), feature_strength(luminance, false),
                  feature_strength(luminance, true)};
  for (std::size_t i = 0; i < size.area(); ++i) {
    const float y = seen[0].values[i];
    percept.colors[i] = hunt_lab(
        rgb_of({y + seen[1].values[i], y, y - std::lerp(seen[3].values[i], seen[2].values[i], wide_share)}));
  }
  return percept;
}

}  // namespace

Plane flip_errors(const Planes& reference, const Planes& result) {
  const Percept a = perceive(reference);
  const Percept b = perceive(result);
  const float largest = color_distance(hunt_lab({0, 1, 0}), hunt_lab({0, 0, 1}));
  Plane errors{reference[0].size};
  for (std::size_t i = 0; i < errors.values.size(); ++i) {
    // The first 40 % of the range of distances takes up 95 % of the scale.
    const float distance = color_distance(a.colors[i], b.colors[i]) / largest;
    const float color = distance < 0.4F ? distance * 0.95F / 0.4F : 0.95F + (distance - 0.4F) * 0.05F / 0.6F;
    const float feature = std::max(std::abs(a.edges[i] - b.edges[i]), std::abs(a.points[i] - b.points[i]));
    errors.values[i] = std::pow(color, 1 - std::sqrt(feature / std::numbers::sqrt2_v<float>));
  }
  return errors;
}

}  // namespace starfx

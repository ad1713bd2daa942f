#include "render/sample_pattern.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace starfx {
namespace {

double strip_centre(int strip, int count) { return (strip + 0.5) / count - 0.5; }

/// The sequence frac(1/2 + i x increment), each term moved to the centre of the strip that its rank gives it.
std::vector<double> stratified(int count, double increment) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return std::fmod(0.5 + i * increment, 1.0); });
  std::vector<double> positions(count);
  for (int rank = 0; rank < count; ++rank) positions[order[rank]] = strip_centre(rank, count);
  return positions;
}

}  // namespace

std::vector<SamplePosition> sample_pattern(int count, double shutter) {
  // Martin Roberts's R2 sequence, whose increments are powers of the plastic number.
  constexpr double plastic = 1.324717957244746;
  const std::vector<double> x = stratified(count, 1 / plastic);
  const std::vector<double> y = stratified(count, 1 / (plastic * plastic));
  std::vector<SamplePosition> samples(count);
  for (int i = 0; i < count; ++i) samples[i] = {shutter * strip_centre(i, count), {x[i], y[i]}};
  return samples;
}

}  // namespace starfx

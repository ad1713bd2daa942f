#include "cpu/library/texels.h"

#include "cpu/library/linear_algebra.h"
#include "cpu/library/packing.h"

namespace starfx::cpu {

Texels::Level Texels::level(Value number) const {
  const auto halved = [&](std::uint32_t which) { return max(word(which) >> number, 1); };
  const auto padded = [](Value length) { return (length + (block_side - 1)) & -block_side; };
  Values starts;
  for (std::uint32_t i = 0; i < max_levels; ++i) starts.push_back(word(level_starts_word + i));
  const Values size{halved(width_word), halved(height_word),
                    state_.kind == TextureKind::volume ? halved(layers_word) : word(layers_word)};
  return {size, {1, padded(size[0]), padded(size[0]) * padded(size[1])}, number == 0 ? 0 : pick(starts, number)};
}

Values Texels::raw(Value index) const {
  const auto plane = [&](std::uint32_t number) {
    return graph_.add(Op::fetch, Type::integer, {index}, unit_ * max_planes + number);
  };
  Values channels;
  for (std::uint32_t i = 0; i < 4; ++i) {
    channels.push_back(state_.format == TextureFormat::rgba8 ? to_real(bit_field(plane(0), 8 * i, 8, false))
                                                             : as_real(plane(i)));
  }
  return channels;
}

Values Texels::color(const Values& raw) const {
  Values color = state_.format == TextureFormat::rgba8 ? quotients(raw, Values(4, 255.F)) : raw;
  if (state_.sampling.opaque) color[3] = 1.F;
  return color;
}

}  // namespace starfx::cpu

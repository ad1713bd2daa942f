#include "engine/cpu/draw/varyings.h"

#include "engine/cpu/draw/launch.h"
#include "engine/cpu/library/linear_algebra.h"

namespace starfx::cpu {

Values Varyings::read(const std::string& name, const Values& zeros, bool is_flat) const {
  if (name == "gl_FragCoord") return {centre_[0], centre_[1], interpolated(corners(2)), interpolated(corners(3))};
  if (name == "gl_FrontFacing") return {interpolates_ ? doubled_area() > 0.F : true};
  const auto start = layout_.starts.find(name);
  if (start == layout_.starts.end()) return zeros;
  Values values = zeros;
  for (std::uint32_t i = 0; i < values.size() && start->second + i < layout_.words; ++i) {
    const Values own = corners(start->second + i);
    values[i] = is_flat || !interpolates_ || zeros[i].type() != Type::real
                    ? from_word(to_word(own.back()), zeros[i].type())
                    : interpolated(each(std::multiplies(), own, corners(3))) / interpolated(corners(3));
  }
  return values;
}

Values Varyings::corners(std::uint32_t word) const {
  const auto of = [&](std::uint32_t vertex) {
    return as_real(graph_.input(vertices_input + vertex * layout_.words + word));
  };
  return {of(0), of(1), of(2)};
}

Value Varyings::doubled_area() const {
  const Values x = corners(0);
  const Values y = corners(1);
  return (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
}

Value Varyings::interpolated(const Values& values) const {
  if (!interpolates_) return values.back();
  const Values x = corners(0);
  const Values y = corners(1);
  const auto slope = [&](const Values& other) {
    return ((values[1] - values[0]) * (other[2] - other[0]) - (values[2] - values[0]) * (other[1] - other[0])) /
           doubled_area();
  };
  return fma(centre_[0] - x[0], slope(y), fma(centre_[1] - y[0], -slope(x), values[0]));
}

}  // namespace starfx::cpu

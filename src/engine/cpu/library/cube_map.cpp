#include "engine/cpu/library/cube_map.h"

#include "engine/cpu/library/linear_algebra.h"

namespace starfx::cpu {

CubeFace::CubeFace(const Values& direction) {
  const Values size = each([](Value x) { return abs(x); }, direction);
  is_x_ = (size[0] > size[1]) & (size[0] > size[2]);
  is_y_ = (!is_x_) & (size[1] > size[2]);
  is_negative_ = select(is_x_, direction[0], select(is_y_, direction[1], direction[2])) < 0.F;
  own_ = in_face_axes(direction);
}

Value CubeFace::number() const { return select(is_x_, 0, select(is_y_, 2, 4)) + to_word(is_negative_); }

Values CubeFace::point() const {
  const Value scale = .5F / own_[2];
  return {fma(own_[0], scale, .5F), fma(own_[1], scale, .5F)};
}

Values CubeFace::shift(const Values& change) const {
  const Values moved = in_face_axes(change);
  const Value scale = .5F / own_[2];
  const Value growth = 2.F * scale * moved[2];
  return {(moved[0] - own_[0] * growth) * scale, (moved[1] - own_[1] * growth) * scale};
}

Values CubeFace::in_face_axes(const Values& vector) const {
  const Values outward = scaled(vector, select(is_negative_, -1.F, 1.F));
  return {select(is_x_, -outward[2], select(is_y_, vector[0], outward[0])), select(is_y_, outward[2], -vector[1]),
          select(is_x_, outward[0], select(is_y_, outward[1], outward[2]))};
}

Values cube_direction(Value face, const Values& point) {
  const Value s = fma(point[0], 2.F, -1.F);
  const Value t = fma(point[1], 2.F, -1.F);
  const Value side = select(equal(face & 1, 0), 1.F, -1.F);
  const Value is_x = face < 2;
  const Value is_y = equal(face >> 1, 1);
  return {select(is_x, side, select(is_y, s, side * s)), select(is_y, side, -t),
          select(is_x, -side * s, select(is_y, side * t, side))};
}

}  // namespace starfx::cpu

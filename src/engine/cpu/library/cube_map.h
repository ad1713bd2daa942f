#pragma once

#include "engine/cpu/ir/value.h"

// The faces of a cube map, as OpenGL lays them out.
namespace starfx::cpu {

/// The face that a direction points at.
class CubeFace {
 public:
  explicit CubeFace(const Values& direction);

  Value number() const;
  /// Where the direction meets the face, from 0 to 1 each way.
  Values point() const;
  /// How far that point moves when the direction changes by `change`.
  Values shift(const Values& change) const;

 private:
  /// A vector along the face's two axes, and then outwards.
  Values in_face_axes(const Values& vector) const;

  Value is_x_;
  Value is_y_;
  Value is_negative_;
  Values own_;
};

/// The direction of a point in a face's plane, which may lie past its edge.
Values cube_direction(Value face, const Values& point);

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

inline Value change_along(std::uint32_t axis, Value value) {
  return is_fixed(value) ? 0.F : value.node()->region->graph->add(Op::difference, Type::real, {value}, axis);
}
inline Value change_across(Value value) { return change_along(0, value); }
inline Value change_up(Value value) { return change_along(1, value); }

}  // namespace starfx::cpu

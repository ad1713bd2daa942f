#pragma once

#include "engine/cpu/ir/graph.h"
#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {

/// The scalars of every variable in reach, at one point of a shader. A store replaces some, so variables cost
/// nothing.
using Slots = Values;

/// A variable, or a part of one.
class Pointer {
 public:
  Pointer() = default;
  /// A new variable at the end of `slots`.
  static Pointer in_slots(Id type, const Values& first, Slots& slots);
  /// A new variable in each pixel's own memory.
  static Pointer in_memory(Id type, const Values& first, Graph& graph);
  /// `values` must outlive it.
  static Pointer to_constant(Id type, const Values& values);

  /// An index out of range means the last element.
  Pointer element(const ModuleIndex& module, Value index) const;
  Values load(const ModuleIndex& module, const Slots& slots) const;
  void store(const Values& values, Slots& slots) const;
  /// Every slot that a store could change.
  std::vector<std::size_t> reach(const ModuleIndex& module) const;

 private:
  void store_in_memory(const Values& values) const;

  Id type_ = 0;
  const Values* constant_ = nullptr;
  Value array_;
  /// Where it may start, and which of those it does. In memory there is one start, and `choice_` is added to it.
  std::vector<std::size_t> starts_{0};
  Value choice_ = 0;
};

}  // namespace starfx::cpu

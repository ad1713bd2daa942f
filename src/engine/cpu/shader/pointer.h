#pragma once

#include "engine/cpu/ir/graph.h"
#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {

/// The current value of each scalar of each variable, at one point of a shader. A store only replaces entries here,
/// so variables add no nodes to the graph.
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
  std::vector<std::size_t> writable_slots(const ModuleIndex& module) const;

 private:
  void store_in_memory(const Values& values) const;

  Id type_ = 0;
  const Values* constant_ = nullptr;
  Value array_;
  /// With a computed index it may start at any of several slots, and `choice_` says which. In memory there is one
  /// start, and `choice_` is added to it.
  std::vector<std::size_t> starts_{0};
  Value choice_ = 0;
};

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {

/// What a module's code may write to, found before any of it is translated.
class Writes {
 public:
  explicit Writes(const ModuleIndex& module);

  /// The variables and parameters that the loop whose OpLoopMerge is at `position` may change.
  const std::set<Id>& of_loop(std::size_t position);
  /// The constant that a local variable always holds, or 0. glslang copies a constant array into such a variable
  /// each time that it indexes it.
  Id constant_in(Id variable) const { return constants_.contains(variable) ? constants_.at(variable) : 0; }
  /// Whether the type holds a long array of a kind that is written at a computed index.
  bool needs_memory(Id type) const;

 private:
  void note_indexed_arrays(Id pointer);
  void add_writes(const Instruction& instruction, std::set<Id>& written);
  const std::set<Id>& globals_of_function(Id function);

  const ModuleIndex& module_;
  std::map<Id, Id> constants_;
  std::set<Id> indexed_arrays_;
  std::map<std::size_t, std::set<Id>> loops_;
  std::map<Id, std::set<Id>> functions_;
};

}  // namespace starfx::cpu

#pragma once

#include "engine/cpu/shader/pointer.h"
#include "engine/cpu/shader/surroundings.h"
#include "engine/cpu/shader/writes.h"

namespace starfx::cpu {

/// Runs the instructions between branches, on values in place of numbers, and remembers what each id stands for.
/// GLSL has no recursion, so an id has only one meaning at a time.
class Interpreter {
 public:
  Interpreter(Graph& graph, const ModuleIndex& module, const Writes& writes, const Surroundings& surroundings);

  void run(const Instruction& instruction, Slots& slots);
  /// Gives an OpPhi its variable, which the branches that lead to it write.
  void declare_phi(const Instruction& phi, Slots& slots);
  void pass_argument(Id argument, Id parameter);

  Values& value(Id id) { return values_[id]; }
  const Pointer& pointer(Id id) const { return pointers_[id]; }

 private:
  Pointer declare(const Instruction& variable, Slots& slots);
  Values first_value(const Instruction& variable);
  const Sampler& sampler(Value handle) const;
  void split_whole_part(const Instruction& call, Slots& slots);

  Graph& graph_;
  const ModuleIndex& module_;
  const Writes& writes_;
  const Surroundings& surroundings_;
  std::vector<Values> values_;
  std::vector<Pointer> pointers_;
};

}  // namespace starfx::cpu

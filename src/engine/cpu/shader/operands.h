#pragma once

#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {

/// An instruction that needs no variables, with the values that its ids stand for.
struct Operands {
  const ModuleIndex& module;
  const Instruction& instruction;
  const std::vector<Values>& values;
  std::size_t first = 0;  ///< Of the instruction's words, the one that counts as operand 0.

  std::size_t size() const { return instruction.operands.size() - first; }
  std::uint32_t word(std::size_t i) const { return instruction.operands[first + i]; }
  const Values& operator[](std::size_t i) const { return values[word(i)]; }
  Id type(std::size_t i) const { return module.type_of(word(i)); }
};

}  // namespace starfx::cpu

#pragma once

#include <spirv/unified1/GLSL.std.450.h>

#include <algorithm>
#include <map>
#include <span>
#include <string>

#include "glsl/spirv.h"

namespace starfx::glsl::spirv {

/// Builds a changed copy of a module. The caller passes each original instruction to `keep`, or something in its
/// place; `emit` and the constants add to the copy as it grows.
class Editor {
 public:
  explicit Editor(std::span<const std::uint32_t> words);

  const std::vector<Instruction>& original() const { return listing_.instructions; }

  Id entry_point() const { return std::ranges::find(original(), Op::OpEntryPoint, &Instruction::op)->operands[1]; }

  /// These know only the original ids.
  const Instruction& definition(Id id) const { return *definitions_[id]; }
  Id type_of(Id value) const { return definition(value).type; }
  Id pointee(Id pointer) const { return definition(type_of(pointer)).operands[1]; }
  /// The variable or parameter that `pointer` leads into.
  Id root(Id pointer) const;
  std::string name(Id id) const { return names_.contains(id) ? names_.at(id) : ""; }
  /// A vector's component type, or the type itself.
  Id scalar_type(Id type) const {
    return definition(type).op == Op::OpTypeVector ? definition(type).operands[0] : type;
  }

  void keep(Instruction instruction);
  Id emit(Op op, Id type, Words operands);
  Id call(GLSLstd450 function, Id type, const Words& arguments);
  Id zero(Id type) { return constant(Op::OpConstantNull, type, {}); }
  /// A scalar, or a vector with `bits` in every component.
  Id splat(Id type, std::uint32_t bits);

  Words finish();

 private:
  Id constant(Op op, Id type, const Words& value);

  Listing listing_;
  std::vector<const Instruction*> definitions_;
  std::map<Id, std::string> names_;
  std::map<std::pair<Id, Words>, Id> constants_;
  Id standard_library_ = 0;
  std::vector<Instruction> globals_;
  std::vector<Instruction> code_;
};

}  // namespace starfx::glsl::spirv

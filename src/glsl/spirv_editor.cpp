#include "glsl/spirv_editor.h"

namespace starfx::glsl::spirv {

Editor::Editor(std::span<const std::uint32_t> words) : listing_(decode(words)), definitions_(listing_.id_limit()) {
  for (const Instruction& instruction : listing_.instructions) {
    definitions_[instruction.result] = &instruction;
    if (instruction.op == Op::OpName) names_[instruction.operands[0]] = instruction.text(1);
    if (instruction.op == Op::OpExtInstImport) standard_library_ = instruction.result;
  }
}

Id Editor::root(Id pointer) const {
  return definition(pointer).op == Op::OpAccessChain ? root(definition(pointer).operands[0]) : pointer;
}

void Editor::keep(Instruction instruction) {
  (code_.empty() && instruction.op != Op::OpFunction ? globals_ : code_).push_back(std::move(instruction));
}

Id Editor::emit(Op op, Id type, Words operands) {
  code_.push_back({op, type, listing_.new_id(), std::move(operands)});
  return code_.back().result;
}

Id Editor::call(GLSLstd450 function, Id type, const Words& arguments) {
  Words operands{standard_library_, function};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  return emit(Op::OpExtInst, type, std::move(operands));
}

Id Editor::splat(Id type, std::uint32_t bits) {
  const Id scalar = constant(Op::OpConstant, scalar_type(type), {bits});
  return scalar_type(type) == type
             ? scalar
             : constant(Op::OpConstantComposite, type, Words(definition(type).operands[1], scalar));
}

Id Editor::constant(Op op, Id type, const Words& value) {
  Id& id = constants_[{type, value}];
  if (!id) {
    id = listing_.new_id();
    globals_.push_back({op, type, id, value});
  }
  return id;
}

Words Editor::finish() {
  globals_.insert(globals_.end(), code_.begin(), code_.end());
  return encode({listing_.header, std::move(globals_)});
}

}  // namespace starfx::glsl::spirv

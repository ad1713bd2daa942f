#include "glsl/browser_rules.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <algorithm>
#include <map>

#include "glsl/spirv.h"
#include "glsl/zero_markers.h"

namespace starfx::glsl {
namespace {

using spirv::Id;
using spirv::Instruction;
using spirv::Op;

bool has_storage(const Instruction& instruction, spv::StorageClass storage) {
  return instruction.op == Op::OpVariable && instruction.operands[0] == static_cast<Id>(storage);
}

class Rewriter {
 public:
  explicit Rewriter(std::span<const std::uint32_t> words)
      : listing_(spirv::decode(words)), definitions_(listing_.id_limit()) {
    for (const Instruction& instruction : listing_.instructions) {
      definitions_[instruction.result] = &instruction;
      if (instruction.op == Op::OpName) names_[instruction.operands[0]] = instruction.text(1);
      if (instruction.op == Op::OpExtInstImport) standard_library_ = instruction.result;
    }
  }

  Module run(Stage stage) {
    module_.stage = stage;
    const auto first_function = std::ranges::find(listing_.instructions, Op::OpFunction, &Instruction::op);
    std::for_each(listing_.instructions.begin(), first_function,
                  [this](const auto& each) { rewrite_global(each); });
    std::for_each(first_function, listing_.instructions.end(), [this](const auto& each) { rewrite_code(each); });
    globals_.insert(globals_.end(), code_.begin(), code_.end());
    module_.words = spirv::encode({listing_.header, std::move(globals_)});
    return std::move(module_);
  }

 private:
  void rewrite_global(Instruction instruction) {
    const auto is_precision = [&](std::size_t operand) {
      return instruction.operands[operand] == static_cast<Id>(spv::Decoration::RelaxedPrecision);
    };
    if (instruction.op == Op::OpDecorate && is_precision(1)) return;
    if (instruction.op == Op::OpMemberDecorate && is_precision(2)) return;
    if (instruction.op == Op::OpUndef) instruction.op = Op::OpConstantNull;
    if (has_storage(instruction, spv::StorageClass::Private) && instruction.operands.size() == 1) {
      instruction.operands.push_back(zero(pointee(instruction.result)));
    }
    globals_.push_back(std::move(instruction));
  }

  void rewrite_code(Instruction instruction) {
    spirv::Words& operands = instruction.operands;
    switch (instruction.op) {
      case Op::OpKill: module_.discards = true; break;
      case Op::OpLoopMerge: module_.has_loops = true; break;
      case Op::OpLoad: note_use(operands[0]); break;
      case Op::OpFunctionCall: std::ranges::for_each(operands, [this](Id id) { note_use(id); }); break;
      case Op::OpUndef:
        instruction = {Op::OpCopyObject, instruction.type, instruction.result, {zero(instruction.type)}};
        break;
      case Op::OpAccessChain: clamp_chain(operands); break;
      case Op::OpVectorExtractDynamic: operands[1] = clamped(operands[1], definition(type_of(operands[0]))); break;
      case Op::OpStore:
        if (names_[operands[0]].starts_with(zero_marker_prefix)) {
          const Id variable = root(definition(operands[1]).operands[0]);
          operands = {variable, zero(pointee(variable))};
        }
        break;
      default: break;
    }
    code_.push_back(std::move(instruction));
  }

  void note_use(Id pointer) {
    const Id variable = root(pointer);
    if (has_storage(definition(variable), spv::StorageClass::UniformConstant) &&
        definition(pointee(variable)).op == Op::OpTypeSampledImage) {
      module_.samplers.insert(names_[variable]);
    }
  }

  void clamp_chain(spirv::Words& operands) {
    Id type = pointee(operands[0]);
    for (Id& index : std::span(operands).subspan(1)) {
      const Instruction& container = definition(type);
      type = container.operands[container.op == Op::OpTypeStruct ? definition(index).operands[0] : 0];
      index = clamped(index, container);
    }
  }

  /// The compiler has already checked constant indices.
  Id clamped(Id index, const Instruction& container) {
    if (definition(index).op == Op::OpConstant || container.op == Op::OpTypeRuntimeArray) return index;
    const Id length =
        container.op == Op::OpTypeArray ? definition(container.operands[1]).operands[0] : container.operands[1];
    const Id type = type_of(index);
    const bool is_signed = definition(type).operands[1] != 0;
    code_.push_back({Op::OpExtInst,
                     type,
                     listing_.new_id(),
                     {standard_library_, is_signed ? GLSLstd450SClamp : GLSLstd450UClamp, index,
                      constant(Op::OpConstant, type, {0}), constant(Op::OpConstant, type, {length - 1})}});
    return code_.back().result;
  }

  Id zero(Id type) { return constant(Op::OpConstantNull, type, {}); }

  Id constant(Op op, Id type, const spirv::Words& value) {
    Id& id = constants_[{type, value}];
    if (!id) {
      id = listing_.new_id();
      globals_.push_back({op, type, id, value});
    }
    return id;
  }

  const Instruction& definition(Id id) const { return *definitions_[id]; }
  Id type_of(Id value) const { return definition(value).type; }
  Id pointee(Id pointer) const { return definition(type_of(pointer)).operands[1]; }
  Id root(Id pointer) const {
    return definition(pointer).op == Op::OpAccessChain ? root(definition(pointer).operands[0]) : pointer;
  }

  spirv::Listing listing_;
  std::vector<const Instruction*> definitions_;
  std::map<Id, std::string> names_;
  std::map<std::pair<Id, spirv::Words>, Id> constants_;
  Id standard_library_ = 0;
  std::vector<Instruction> globals_;
  std::vector<Instruction> code_;
  Module module_;
};

}  // namespace

Module apply_browser_rules(std::span<const std::uint32_t> spirv, Stage stage) { return Rewriter(spirv).run(stage); }

}  // namespace starfx::glsl

#include "engine/cpu/shader/module_index.h"

namespace starfx::cpu {

InputError unsupported(std::string_view feature) {
  return InputError("the CPU engine does not support {}; --engine egl may", feature);
}

std::vector<Id> successors(const Instruction& instruction) {
  const auto& operands = instruction.operands;
  if (instruction.op == SpirvOp::OpBranch) return {operands[0]};
  if (instruction.op == SpirvOp::OpBranchConditional) return {operands[1], operands[2]};
  std::vector<Id> labels;
  for (std::size_t i = 1; instruction.op == SpirvOp::OpSwitch && i < operands.size(); i += 2)
    labels.push_back(operands[i]);
  return labels;
}

ModuleIndex::ModuleIndex(std::span<const std::uint32_t> words) : Index(words), predecessor_counts_(id_limit()) {
  Id block = 0;
  for (const Instruction& instruction : instructions()) {
    const auto& operands = instruction.operands;
    if (instruction.op == SpirvOp::OpLabel) block = instruction.result;
    blocks_.push_back(block);
    for (const Id label : successors(instruction)) ++predecessor_counts_[label];
    if (instruction.op == SpirvOp::OpDecorate && operands[1] == static_cast<Id>(spv::Decoration::Flat))
      flat_.insert(operands[0]);
  }
}

const Values& ModuleIndex::zeros(Id type) const {
  if (const auto known = zeros_.find(type); known != zeros_.end()) return known->second;
  const Instruction& described = definition(type);
  Values scalars;
  const auto append = [&](Id part) { scalars.insert(scalars.end(), zeros(part).begin(), zeros(part).end()); };
  switch (described.op) {
    case SpirvOp::OpTypeVoid: break;
    case SpirvOp::OpTypeBool: scalars = {false}; break;
    case SpirvOp::OpTypeSampledImage:
    case SpirvOp::OpTypeImage: scalars = {0}; break;
    case SpirvOp::OpTypeInt:
    case SpirvOp::OpTypeFloat:
      if (described.operands[0] != 32) throw unsupported(fmt::format("{}-bit numbers", described.operands[0]));
      scalars = {described.op == SpirvOp::OpTypeInt ? Value(0) : Value(0.F)};
      break;
    case SpirvOp::OpTypeStruct:
      for (const Id member : described.operands) append(member);
      break;
    case SpirvOp::OpTypeVector:
    case SpirvOp::OpTypeMatrix:
    case SpirvOp::OpTypeArray:
      for (std::size_t i = 0; i < length(type); ++i) append(described.operands[0]);
      break;
    default: throw unsupported("storage buffers");
  }
  return zeros_[type] = std::move(scalars);
}

std::size_t ModuleIndex::length(Id type) const {
  const Instruction& described = definition(type);
  return described.op == SpirvOp::OpTypeArray ? definition(described.operands[1]).operands[0]
                                              : described.operands[1];
}

ModuleIndex::Part ModuleIndex::part(Id type, std::size_t index) const {
  const Instruction& described = definition(type);
  if (described.op != SpirvOp::OpTypeStruct) return {described.operands[0], index * size(described.operands[0])};
  Part member{described.operands[index], 0};
  for (const Id earlier : std::span(described.operands).first(index)) member.offset += size(earlier);
  return member;
}

ModuleIndex::Part ModuleIndex::part(Id type, std::span<const std::uint32_t> path) const {
  Part reached{type, 0};
  for (const std::uint32_t index : path) {
    const Part inner = part(reached.type, index);
    reached = {inner.type, reached.offset + inner.offset};
  }
  return reached;
}

}  // namespace starfx::cpu

#include "engine/cpu/shader/writes.h"

#include <algorithm>

namespace starfx::cpu {
namespace {

/// Shorter arrays stay in slots, where a store at a computed index takes one select for each element.
constexpr std::size_t min_array_length_in_memory = 10;

}  // namespace

Writes::Writes(const ModuleIndex& module) : module_(module) {
  for (const Instruction& instruction : module.instructions()) {
    for (const Id pointer : module.written_pointers(instruction)) {
      note_indexed_arrays(pointer);
      const bool stores_constant = instruction.op == SpirvOp::OpStore && pointer == module.root(pointer) &&
                                   module.definition(instruction.operands[1]).op == SpirvOp::OpConstantComposite;
      const auto [entry, is_first] = constants_.emplace(module.root(pointer), 0);
      entry->second = is_first && stores_constant ? instruction.operands[1] : 0;
    }
  }
}

const std::set<Id>& Writes::of_loop(std::size_t position) {
  const auto [entry, is_new] = loops_.try_emplace(position);
  if (!is_new) return entry->second;
  const auto& code = module_.instructions();
  std::vector<Id> waiting{module_.block_at(position)};
  std::set<Id> seen{waiting.front(), code[position].operands[0]};
  while (!waiting.empty()) {
    const Id block = waiting.back();
    waiting.pop_back();
    for (std::size_t at = module_.position(block); at < code.size() && module_.block_at(at) == block; ++at) {
      add_writes(code[at], entry->second);
      for (const Id next : successors(code[at])) {
        if (seen.insert(next).second) waiting.push_back(next);
      }
    }
  }
  return entry->second;
}

bool Writes::needs_memory(Id type) const {
  const Instruction& described = module_.definition(type);
  if (described.op == SpirvOp::OpTypeArray)
    return indexed_arrays_.contains(type) || needs_memory(described.operands[0]);
  return described.op == SpirvOp::OpTypeStruct &&
         std::ranges::any_of(described.operands, [&](Id member) { return needs_memory(member); });
}

void Writes::note_indexed_arrays(Id pointer) {
  const Instruction& chain = module_.definition(pointer);
  if (chain.op != SpirvOp::OpAccessChain) return;
  Id type = module_.pointee(chain.operands[0]);
  for (const Id index : std::span(chain.operands).subspan(1)) {
    const bool is_constant = module_.definition(index).op == SpirvOp::OpConstant;
    if (!is_constant && module_.length(type) >= min_array_length_in_memory) indexed_arrays_.insert(type);
    type = module_.part(type, is_constant ? module_.definition(index).operands[0] : 0).type;
  }
}

void Writes::add_writes(const Instruction& instruction, std::set<Id>& written) {
  for (const Id pointer : module_.written_pointers(instruction)) written.insert(module_.root(pointer));
  if (instruction.op != SpirvOp::OpFunctionCall) return;
  const std::set<Id>& globals = globals_of_function(instruction.operands[0]);
  written.insert(globals.begin(), globals.end());
}

const std::set<Id>& Writes::globals_of_function(Id function) {
  const auto [entry, is_new] = functions_.try_emplace(function);
  if (!is_new) return entry->second;
  for (std::size_t at = module_.position(function); module_.instructions()[at].op != SpirvOp::OpFunctionEnd; ++at)
    add_writes(module_.instructions()[at], entry->second);
  std::erase_if(entry->second, [&](Id root) { return module_.storage(root) == spv::StorageClass::Function; });
  return entry->second;
}

}  // namespace starfx::cpu

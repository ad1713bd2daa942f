#include "engine/cpu/shader/interpreter.h"

#include <spirv/unified1/GLSL.std.450.h>

#include "engine/cpu/shader/instructions.h"
#include "engine/cpu/shader/texture_instructions.h"
#include "engine/engine.h"

namespace starfx::cpu {

Interpreter::Interpreter(Graph& graph, const ModuleIndex& module, const Writes& writes, const ShaderInputs& inputs)
    : graph_(graph),
      module_(module),
      writes_(writes),
      inputs_(inputs),
      values_(module.id_limit()),
      pointers_(module.id_limit()) {}

void Interpreter::run(const Instruction& instruction, Slots& slots) {
  const Operands in{module_, instruction, values_};
  const Id result = instruction.result;
  switch (instruction.op) {
    case SpirvOp::OpVariable: pointers_[result] = declare(instruction, slots); break;
    case SpirvOp::OpAccessChain:
      pointers_[result] = pointers_[in.word(0)];
      for (std::size_t i = 1; i < in.size(); ++i) pointers_[result] = pointers_[result].element(module_, in[i][0]);
      break;
    case SpirvOp::OpLoad: values_[result] = pointers_[in.word(0)].load(module_, slots); break;
    case SpirvOp::OpPhi: values_[result] = pointers_[result].load(module_, slots); break;
    case SpirvOp::OpStore: pointers_[in.word(0)].store(in[1], slots); break;
    default:
      values_[result] = reads_texture(instruction.op) ? read_texture(sampler(in[0][0]), in) : compute(in);
      if (instruction.op == SpirvOp::OpExtInst && in.word(1) == GLSLstd450Modf)
        split_whole_part(instruction, slots);
  }
}

void Interpreter::declare_phi(const Instruction& phi, Slots& slots) {
  pointers_[phi.result] = Pointer::in_slots(phi.type, module_.zeros(phi.type), slots);
}

void Interpreter::pass_argument(Id argument, Id parameter) {
  values_[parameter] = values_[argument];
  pointers_[parameter] = pointers_[argument];
}

Pointer Interpreter::declare(const Instruction& variable, Slots& slots) {
  const Id type = module_.pointee(variable.result);
  const spv::StorageClass storage = module_.storage(variable.result);
  if (storage == spv::StorageClass::Function && writes_.constant_in(variable.result))
    return Pointer::to_constant(type, values_[writes_.constant_in(variable.result)]);
  Values& first = values_[variable.result] = initial_value(variable);
  if (storage == spv::StorageClass::UniformConstant || storage == spv::StorageClass::Input)
    return Pointer::to_constant(type, first);
  return writes_.needs_memory(type) ? Pointer::in_memory(type, first, graph_)
                                    : Pointer::in_slots(type, first, slots);
}

/// A sampler's value is its variable's id.
Values Interpreter::initial_value(const Instruction& variable) {
  const Id id = variable.result;
  Values values = module_.zeros(module_.pointee(id));
  switch (module_.storage(id)) {
    case spv::StorageClass::Input: return inputs_.input(module_.name(id), values, module_.is_flat(id));
    case spv::StorageClass::UniformConstant:
      if (module_.definition(module_.pointee(id)).op == SpirvOp::OpTypeSampledImage) return {id};
      if (module_.name(id) != uniform_words_name) return values;
      for (std::uint32_t i = 0; i < values.size(); ++i) values[i] = graph_.uniform(inputs_.first_uniform + i);
      return values;
    default: return variable.operands.size() > 1 ? values_[variable.operands[1]] : values;
  }
}

const Sampler& Interpreter::sampler(Value handle) const {
  const auto found = inputs_.samplers.find(handle.is_constant() ? module_.name(handle.bits()) : "");
  if (found == inputs_.samplers.end()) throw unsupported("samplers that are no input of the pass");
  return found->second;
}

/// modf writes its second result through a pointer.
void Interpreter::split_whole_part(const Instruction& call, Slots& slots) {
  Values& results = values_[call.result];
  const std::size_t half = results.size() / 2;
  pointers_[call.operands[3]].store({results.begin() + half, results.end()}, slots);
  results.resize(half);
}

}  // namespace starfx::cpu

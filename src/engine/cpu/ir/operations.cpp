#include "engine/cpu/ir/operations.h"

#include <algorithm>

#include "engine/cpu/ir/evaluation.h"
#include "engine/cpu/ir/graph.h"
#include "engine/cpu/ir/identities.h"

namespace starfx::cpu {
namespace {

constexpr std::size_t max_chain_of_selects = 4;

Type result_type(Op op, Type operand) {
  switch (op) {
    case Op::less:
    case Op::less_equal:
    case Op::less_unsigned:
    case Op::equal: return Type::boolean;
    case Op::to_real:
    case Op::to_real_unsigned: return Type::real;
    case Op::canonical_bitcast:
    case Op::to_integer: return Type::integer;
    case Op::bitcast: return operand == Type::real ? Type::integer : Type::real;
    default: return operand;
  }
}

bool commutes(Op op) {
  return op == Op::add || op == Op::multiply || op == Op::fma || op == Op::equal || op == Op::bit_and ||
         op == Op::bit_or || op == Op::bit_xor;
}

/// Constants go last, which lets equal formulas be shared and halves the identities.
std::uint32_t rank(Value value) { return value.node() ? value.node()->id : UINT32_MAX; }

}  // namespace

Value apply(Op op, Values operands) {
  const Type operand_type = operands.back().type();
  for (std::size_t i = op == Op::select ? 1 : 0; i < operands.size(); ++i) {
    if (operands[i].type() != operand_type) throw std::logic_error("the CPU engine mixed two types");
  }
  const Type type = result_type(op, operand_type);
  if (commutes(op) && rank(operands[1]) < rank(operands[0])) std::swap(operands[0], operands[1]);

  const auto variable = std::ranges::find_if(operands, &Value::node);
  if (variable == operands.end()) {
    Bits bits{};
    std::ranges::transform(operands, bits.begin(), &Value::bits);
    return {type, evaluate(op, operand_type, bits)};
  }
  if (const Value simpler = simplified(op, operands); !simpler.is_nothing()) return simpler;
  Graph& graph = *variable->node()->region->graph;
  return graph.add(op, type, std::move(operands));
}

Value to_word(Value value) {
  if (value.type() == Type::boolean) return select(value, 1, 0);
  return value.type() == Type::real ? apply(Op::bitcast, {value}) : value;
}

Value from_word(Value word, Type type) {
  if (type == Type::boolean) return !equal(word, 0);
  return type == Type::real ? apply(Op::bitcast, {word}) : word;
}

Value pick(const Values& choices, Value index) {
  if (index.is_constant()) return choices[std::min<std::size_t>(index.bits(), choices.size() - 1)];
  if (choices.size() <= max_chain_of_selects) {
    Value chosen = choices.back();
    for (std::uint32_t i = 0; i + 1 < choices.size(); ++i) chosen = select(equal(index, i), choices[i], chosen);
    return chosen;
  }
  Values words(choices.size());
  std::ranges::transform(choices, words.begin(), to_canonical_word);
  Graph& graph = *index.node()->region->graph;
  const Value table = graph.add(Op::table, Type::integer, words, static_cast<std::uint32_t>(words.size()));
  return from_word(graph.add(Op::lookup, Type::integer, {table, index}), choices.front().type());
}

}  // namespace starfx::cpu

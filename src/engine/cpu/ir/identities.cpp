#include "engine/cpu/ir/identities.h"

#include "engine/cpu/ir/operations.h"

namespace starfx::cpu {
namespace {

constexpr std::uint32_t exponent_mask = 0x7f800000;

/// Subnormal numbers count as zero.
bool is_zero(Value value) {
  return value.is_constant() && (value.bits() & (value.type() == Type::real ? exponent_mask : UINT32_MAX)) == 0;
}
bool is_one(Value value) { return value == 1.F || value == 1; }
bool has_all_bits(Value value) { return value == true || value == -1; }

Value negated(Value value) {
  const Node* negation = made_by(value, Op::negate);
  return negation ? negation->operands[0] : Value();
}

Value simpler_sum(Value a, Value b) {
  if (is_zero(b)) return a;
  if (const Value opposite = negated(b); !opposite.is_nothing()) return a - opposite;
  if (const Value opposite = negated(a); !opposite.is_nothing()) return b - opposite;
  if (const Node* product = made_by(a, Op::multiply_fusable))
    return fma(product->operands[0], product->operands[1], b);
  if (const Node* product = made_by(b, Op::multiply_fusable))
    return fma(product->operands[0], product->operands[1], a);
  return {};
}

Value simpler_product(Value a, Value b) {
  if (b == 0) return b;
  if (is_one(b)) return a;
  return b == -1.F ? -a : Value();
}

Value simpler_fma(Value a, Value b, Value c) {
  if (is_zero(b)) return c;
  return is_one(b) || is_zero(c) || a.is_constant() ? a * b + c : Value();
}

Value simpler_abs(Value a) {
  const Node* square = made_by(a, Op::multiply);
  if (made_by(a, Op::abs) || (square && square->operands[0] == square->operands[1])) return a;
  return made_by(a, Op::negate) ? abs(negated(a)) : Value();
}

Value simpler_logic(Op op, Value a, Value b) {
  if (op == Op::bit_xor) {
    const Node* inner = made_by(a, Op::bit_xor);
    if (inner && inner->operands[1] == b) return inner->operands[0];
    return is_zero(b) ? a : Value();
  }
  if (is_zero(b)) return op == Op::bit_and ? b : a;
  if (has_all_bits(b)) return op == Op::bit_and ? a : b;
  return a == b ? a : Value();
}

Value simpler_select(Value condition, Value a, Value b) {
  if (condition.is_constant()) return condition.bits() ? a : b;
  if (a == b) return a;
  if (const Node* inverse = made_by(condition, Op::bit_xor); inverse && inverse->operands[1] == true)
    return select(inverse->operands[0], b, a);
  if (a.type() != Type::boolean) return {};
  if (b.is_constant()) return b.bits() ? (!condition) | a : condition & a;
  if (a.is_constant()) return a.bits() ? condition | b : (!condition) & b;
  return {};
}

}  // namespace

Value simplified(Op op, const Values& operands) {
  const Value a = operands.front();
  const Value b = operands.size() > 1 ? operands[1] : Value();
  switch (op) {
    case Op::add: return simpler_sum(a, b);
    case Op::multiply: return simpler_product(a, b);
    case Op::fma: return simpler_fma(a, b, operands[2]);
    case Op::divide: return is_one(b) ? a : Value();
    case Op::subtract: return b.is_constant() ? a + -b : Value();
    case Op::shift_left:
    case Op::shift_right:
    case Op::shift_right_signed: return is_zero(b) ? a : Value();
    case Op::negate: return negated(a);
    case Op::abs: return simpler_abs(a);
    case Op::floor: return made_by(a, Op::floor) || made_by(a, Op::to_real) ? a : Value();
    case Op::canonical_bitcast:
    case Op::bitcast: return made_by(a, Op::bitcast) ? a.node()->operands[0] : Value();
    case Op::bit_and:
    case Op::bit_or:
    case Op::bit_xor: return simpler_logic(op, a, b);
    case Op::select: return simpler_select(a, b, operands[2]);
    default: return {};
  }
}

}  // namespace starfx::cpu

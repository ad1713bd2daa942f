#pragma once

#include "engine/cpu/ir/node.h"

// Formulas over values. Each call folds constants, or else adds a node to its operands' graph.
namespace starfx::cpu {

/// `op` is arithmetic.
Value apply(Op op, Values operands);

inline Value operator+(Value a, Value b) { return apply(Op::add, {a, b}); }
inline Value operator-(Value a, Value b) { return apply(Op::subtract, {a, b}); }
inline Value operator*(Value a, Value b) { return apply(Op::multiply, {a, b}); }
inline Value operator/(Value a, Value b) { return apply(Op::divide, {a, b}); }
inline Value operator-(Value a) { return a.type() == Type::real ? apply(Op::negate, {a}) : 0 - a; }
inline Value operator<(Value a, Value b) { return apply(Op::less, {a, b}); }
inline Value operator<=(Value a, Value b) { return apply(Op::less_equal, {a, b}); }
inline Value operator>(Value a, Value b) { return b < a; }
inline Value operator>=(Value a, Value b) { return b <= a; }
inline Value operator&(Value a, Value b) { return apply(Op::bit_and, {a, b}); }
inline Value operator|(Value a, Value b) { return apply(Op::bit_or, {a, b}); }
inline Value operator^(Value a, Value b) { return apply(Op::bit_xor, {a, b}); }
inline Value operator!(Value a) { return a ^ true; }
inline Value operator~(Value a) { return a ^ -1; }
inline Value operator<<(Value a, Value b) { return apply(Op::shift_left, {a, b & 31}); }
/// Shifts zeros in.
inline Value operator>>(Value a, Value b) { return apply(Op::shift_right, {a, b & 31}); }
inline Value shift_right_signed(Value a, Value b) { return apply(Op::shift_right_signed, {a, b & 31}); }

inline Value equal(Value a, Value b) { return apply(Op::equal, {a, b}); }
inline Value is_nan(Value a) { return !equal(a, a); }
inline Value less_unsigned(Value a, Value b) { return apply(Op::less_unsigned, {a, b}); }
inline Value lesser(Value a, Value b) { return apply(Op::lesser, {a, b}); }
inline Value greater(Value a, Value b) { return apply(Op::greater, {a, b}); }
inline Value lesser_unsigned(Value a, Value b) { return apply(Op::lesser_unsigned, {a, b}); }
inline Value select(Value condition, Value a, Value b) { return apply(Op::select, {condition, a, b}); }
inline Value fma(Value a, Value b, Value c) { return apply(Op::fma, {a, b, c}); }
inline Value abs(Value a) { return a.type() == Type::real ? apply(Op::abs, {a}) : greater(a, -a); }
inline Value sqrt(Value a) { return apply(Op::sqrt, {a}); }
inline Value floor(Value a) { return apply(Op::floor, {a}); }
inline Value round(Value a) { return apply(Op::round, {a}); }
inline Value to_real(Value a) { return apply(Op::to_real, {a}); }

/// A value's bits as an integer, and back. A computed NaN's bits differ between machines, so the word must
/// not reach a picture: use `to_canonical_word` for that.
Value to_word(Value value);
/// As `to_word`, for bits that are stored or that the shader sees.
inline Value to_canonical_word(Value value) {
  return value.type() == Type::real ? apply(Op::canonical_bitcast, {value}) : to_word(value);
}
Value from_word(Value word, Type type);
inline Value as_real(Value word) { return from_word(word, Type::real); }

/// Element `index` of `choices`, which have one type. An index out of range gives the last.
Value pick(const Values& choices, Value index);

}  // namespace starfx::cpu

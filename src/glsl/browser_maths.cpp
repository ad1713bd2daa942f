#include "glsl/browser_maths.h"

#include <bit>
#include <cmath>
#include <limits>

namespace starfx::glsl {
namespace {

using spirv::Editor;
using spirv::Id;
using spirv::Instruction;
using spirv::Op;
using Limits = std::numeric_limits<float>;

/// Exponentials overflow to infinity before their argument reaches this.
constexpr float max_exponent = 129;
/// Added to x, so that atan(0, 0) is 0.
constexpr float atan_nudge = 1e-30F;

Id real(Editor& editor, Id type, float value) { return editor.splat(type, std::bit_cast<std::uint32_t>(value)); }

/// llvmpipe compiles a division by what turns out to be a constant zero into garbage. Adding the smallest subnormal
/// float prevents that: it changes no other divisor, and is flushed to zero when the shader runs. The sum also
/// turns a constant -0 into +0, so the CPU engine's pictures depend on it too.
Id guarded_divisor(Editor& editor, Id type, Id value) {
  return editor.emit(Op::OpFAdd, type, {value, real(editor, type, Limits::denorm_min())});
}

/// In a browser, a logarithm ignores its argument's sign, and treats NaN as the largest float. This relies on min
/// returning its other operand when one is NaN, as drivers do.
Id magnitude(Editor& editor, Id type, Id value) {
  const Id finite = editor.call(GLSLstd450FMin, type,
                                {editor.call(GLSLstd450FAbs, type, {value}), real(editor, type, Limits::max())});
  return editor.emit(Op::OpFAdd, type, {finite, real(editor, type, Limits::min())});
}

void define_function(Editor& editor, Instruction& call) {
  const Id type = call.type;
  const std::span arguments = std::span(call.operands).subspan(2);
  switch (call.operands[1]) {
    case GLSLstd450Pow:
    case GLSLstd450Log:
    case GLSLstd450Log2: arguments[0] = magnitude(editor, type, arguments[0]); break;
    case GLSLstd450Exp:
    case GLSLstd450Exp2:
      arguments[0] = editor.call(GLSLstd450FMin, type, {arguments[0], real(editor, type, max_exponent)});
      break;
    case GLSLstd450Atan2:
      arguments[1] = editor.emit(Op::OpFAdd, type, {arguments[1], real(editor, type, atan_nudge)});
      break;
    case GLSLstd450SmoothStep: {
      const Id width = guarded_divisor(editor, type, editor.emit(Op::OpFSub, type, {arguments[1], arguments[0]}));
      arguments[2] =
          editor.emit(Op::OpFDiv, type, {editor.emit(Op::OpFSub, type, {arguments[2], arguments[0]}), width});
      arguments[0] = real(editor, type, 0);
      arguments[1] = real(editor, type, 1);
      break;
    }
    default: break;
  }
}

/// Spells out a signed remainder that takes the divisor's sign. Mesa treats both operands as unsigned, which gives
/// the same result only for a power of two. The CPU engine needs no such help, but the number of these operations
/// decides which loops it unrolls, and so its pictures depend on them.
void define_remainder(Editor& editor, Instruction& remainder) {
  const Id type = remainder.type;
  const Id a = remainder.operands[0];
  const Id b = remainder.operands[1];
  if (editor.definition(b).op == Op::OpConstant && std::has_single_bit(editor.definition(b).operands[0])) return;
  const Id truncated =
      editor.emit(Op::OpISub, type, {a, editor.emit(Op::OpIMul, type, {b, editor.emit(Op::OpSDiv, type, {a, b})})});
  const Id signs = editor.emit(
      Op::OpIMul, type, {editor.call(GLSLstd450SSign, type, {truncated}), editor.call(GLSLstd450SSign, type, {b})});
  const Id minus_b_if_opposed =
      editor.emit(Op::OpIMul, type, {b, editor.call(GLSLstd450SMin, type, {signs, editor.zero(type)})});
  remainder = {
      .op = Op::OpISub, .type = type, .result = remainder.result, .operands = {truncated, minus_b_if_opposed}};
}

bool is_32_bit(const Editor& editor, Id type) {
  const Instruction& scalar = editor.definition(editor.scalar_type(type));
  return (scalar.op == Op::OpTypeFloat || scalar.op == Op::OpTypeInt) && scalar.operands[0] == 32;
}

}  // namespace

void define_maths(Editor& editor, Instruction& instruction) {
  if (!instruction.type || !is_32_bit(editor, instruction.type)) return;
  spirv::Words& operands = instruction.operands;
  switch (instruction.op) {
    case Op::OpFDiv:
    case Op::OpFMod: operands[1] = guarded_divisor(editor, instruction.type, operands[1]); break;
    case Op::OpConstant:
      // A browser folds an undefined constant, such as acos(5.), to zero.
      if (editor.definition(instruction.type).op == Op::OpTypeFloat &&
          std::isnan(std::bit_cast<float>(operands[0])))
        operands[0] = 0;
      break;
    case Op::OpSMod: define_remainder(editor, instruction); break;
    case Op::OpExtInst: define_function(editor, instruction); break;
    case Op::OpConvertFToU:
      operands[0] = editor.call(GLSLstd450FMax, editor.type_of(operands[0]),
                                {operands[0], editor.zero(editor.type_of(operands[0]))});
      break;
    default: break;
  }
}

}  // namespace starfx::glsl

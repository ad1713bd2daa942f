#include "engine/cpu/jit/portable_rounding.h"

namespace starfx::cpu {
namespace {

/// Whether any of these doubles lies halfway between two floats.
Register any_tie(WideCode& code, Register doubles) {
  LLVMBuilderRef builder = code.builder();
  const bool is_wide = WideCode::is_wide(doubles);
  Register bits = LLVMBuildBitCast(builder, doubles,
                                   WideCode::shaped_like(doubles, LLVMInt64TypeInContext(code.context())), "");
  Register low = LLVMBuildTrunc(builder, bits, code.type(Type::integer, is_wide), "");
  // A float drops the low 29 bits of a double. At a tie, only the highest of those is set.
  constexpr int dropped_bits = 29;
  Register dropped = LLVMBuildShl(builder, low, code.constant(32 - dropped_bits, is_wide), "");
  Register ties = LLVMBuildICmp(builder, LLVMIntEQ, dropped, code.constant(INT32_MIN, is_wide), "");
  return is_wide ? code.any(code.from_bits(ties)) : ties;
}

/// The product of two floats is exact as a double, and rounding the sum twice can only go wrong at a tie. Then the
/// sum is first rounded to odd, as Boldo and Melquiond do.
void write_fma(WideCode& code, Register function) {
  LLVMBuilderRef builder = code.builder();
  Register first = LLVMGetParam(function, 0);
  LLVMTypeRef doubles = WideCode::shaped_like(first, LLVMDoubleTypeInContext(code.context()));
  LLVMTypeRef longs = WideCode::shaped_like(first, LLVMInt64TypeInContext(code.context()));
  const auto parameter = [&](unsigned i) {
    return LLVMBuildFPExt(builder, LLVMGetParam(function, i), doubles, "");
  };
  const auto minus = [&](Register a, Register b) { return LLVMBuildFSub(builder, a, b, ""); };
  const auto against_zero = [&](LLVMRealPredicate test, Register x) {
    return LLVMBuildZExt(builder, LLVMBuildFCmp(builder, test, x, LLVMConstNull(doubles), ""), longs, "");
  };

  Register product = LLVMBuildFMul(builder, parameter(0), parameter(1), "");
  Register addend = parameter(2);
  Register sum = LLVMBuildFAdd(builder, product, addend, "");
  Block plain = code.new_block();
  Block tied = code.new_block();
  LLVMBuildCondBr(builder, any_tie(code, sum), tied, plain);
  code.continue_in(plain);
  LLVMBuildRet(builder, LLVMBuildFPTrunc(builder, sum, LLVMTypeOf(first), ""));

  code.continue_in(tied);
  Register taken = minus(sum, product);
  Register error = LLVMBuildFAdd(builder, minus(product, minus(sum, taken)), minus(addend, taken), "");
  Register truncated = LLVMBuildSub(builder, LLVMBuildBitCast(builder, sum, longs, ""),
                                    against_zero(LLVMRealOLT, LLVMBuildFMul(builder, error, sum, "")), "");
  Register odd = LLVMBuildOr(builder, truncated, against_zero(LLVMRealONE, error), "");
  LLVMBuildRet(builder,
               LLVMBuildFPTrunc(builder, LLVMBuildBitCast(builder, odd, doubles, ""), LLVMTypeOf(first), ""));
}

}  // namespace

Register portable_round(WideCode& code, Register x) {
  LLVMBuilderRef builder = code.builder();
  Register no_fraction = code.constant(0x1p23F, WideCode::is_wide(x));
  Register size = code.intrinsic("llvm.fabs", {LLVMTypeOf(x)}, {x});
  Register rounded = LLVMBuildFSub(builder, LLVMBuildFAdd(builder, size, no_fraction, ""), no_fraction, "");
  return LLVMBuildSelect(builder, LLVMBuildFCmp(builder, LLVMRealOLT, size, no_fraction, ""),
                         code.intrinsic("llvm.copysign", {LLVMTypeOf(x)}, {rounded, x}), x, "");
}

Register portable_floor(WideCode& code, Register x) {
  LLVMBuilderRef builder = code.builder();
  Register nearest = portable_round(code, x);
  Register below = LLVMBuildFSub(builder, nearest, code.constant(1.F, WideCode::is_wide(x)), "");
  return LLVMBuildSelect(builder, LLVMBuildFCmp(builder, LLVMRealOGT, nearest, x, ""), below, nearest, "");
}

/// It is called as a function, since inlining its many instructions at every fma would bloat the kernel.
Register portable_fma(WideCode& code, Registers operands) {
  const char* name = WideCode::is_wide(operands[0]) ? "wide_fma" : "scalar_fma";
  Register function = LLVMGetNamedFunction(code.module(), name);
  if (!function) {
    Block caller = code.block();
    LLVMTypeRef type = LLVMTypeOf(operands[0]);
    function = code.begin_function(name, type, {type, type, type});
    LLVMSetLinkage(function, LLVMInternalLinkage);
    write_fma(code, function);
    LLVMPositionBuilderAtEnd(code.builder(), caller);
  }
  return LLVMBuildCall2(code.builder(), LLVMGlobalGetValueType(function), function, operands.data(), 3, "");
}

}  // namespace starfx::cpu

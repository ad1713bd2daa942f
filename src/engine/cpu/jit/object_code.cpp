#include "engine/cpu/jit/object_code.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/Support.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm/Config/llvm-config.h>

#include <array>

#include "base/error.h"
#include "engine/cpu/jit/code_cache.h"
#include "os/digest.h"

namespace starfx::cpu {
namespace {

using Message = Handle<char, LLVMDisposeMessage>;

std::string take_bytes(LLVMMemoryBufferRef buffer) {
  const Handle<LLVMOpaqueMemoryBuffer, LLVMDisposeMemoryBuffer> owner(buffer);
  return {LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer)};
}

/// Calls an LLVM function whose last argument receives a message, and which returns whether it failed.
template <class Call>
void check_llvm(const Call& call) {
  char* text = nullptr;
  const bool failed = call(&text);
  const Message message(text);
  if (failed) throw MachineError("LLVM cannot compile a shader: {}", text);
}

bool start_llvm() {
  // LLVM's scheduler would undo ours, and costs up to a fifth of the speed. There is no switch for one target
  // machine.
  const std::array options{"starfx", "-enable-misched=false"};
  LLVMParseCommandLineOptions(options.size(), options.data(), "");
  return !LLVMInitializeNativeTarget() && !LLVMInitializeNativeAsmPrinter();
}

/// None of LLVM's optimisers runs: the graph is already folded, shared and hoisted, so they would mostly
/// add to the time that compiling takes.
std::string generate(const WideCode& code, const char* triple) {
  check_llvm([&](char** text) { return LLVMVerifyModule(code.module(), LLVMReturnStatusAction, text); });
  LLVMTargetRef target = nullptr;
  check_llvm([&](char** text) { return LLVMGetTargetFromTriple(triple, &target, text); });
  const Handle<LLVMOpaqueTargetMachine, LLVMDisposeTargetMachine> machine(
      LLVMCreateTargetMachine(target, triple, code.instruction_set().processor, code.instruction_set().features,
                              LLVMCodeGenLevelLess, LLVMRelocPIC, LLVMCodeModelSmall));
  LLVMMemoryBufferRef object = nullptr;
  check_llvm([&](char** text) {
    return LLVMTargetMachineEmitToMemoryBuffer(machine.get(), code.module(), LLVMObjectFile, text, &object);
  });
  return take_bytes(object);
}

}  // namespace

std::string object_code(const WideCode& code) {
  static const bool is_ready = start_llvm();
  if (!is_ready) throw MachineError("this build of LLVM cannot compile for this processor");
  const Message triple(LLVMGetDefaultTargetTriple());
  LLVMSetTarget(code.module(), triple.get());

  // The key covers everything that LLVM is given, so no change to starfx can make an entry stale.
  Digest key;
  key.add(take_bytes(LLVMWriteBitcodeToMemoryBuffer(code.module())));
  key.add(llvm_version() + code.instruction_set().processor + code.instruction_set().features);
  const CodeCache cache;
  if (std::optional<std::string> found = cache.find(key.hex())) return std::move(*found);
  std::string object = generate(code, triple.get());
  cache.store(key.hex(), object);
  return object;
}

std::string llvm_version() { return LLVM_VERSION_STRING; }

}  // namespace starfx::cpu

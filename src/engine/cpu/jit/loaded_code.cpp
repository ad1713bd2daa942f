#include "engine/cpu/jit/loaded_code.h"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include "base/error.h"

namespace starfx::cpu {
namespace {

void check_loading(llvm::Error error) {
  if (error) throw MachineError("LLVM cannot load a compiled shader: {}", llvm::toString(std::move(error)));
}

template <class Result>
Result loaded(llvm::Expected<Result> expected) {
  check_loading(expected.takeError());
  return std::move(*expected);
}

}  // namespace

LoadedCode::LoadedCode(const std::string& object) {
  // This linker puts code and constants side by side. The default one may put them beyond each other's reach.
  const auto linker = [](llvm::orc::ExecutionSession& session, const auto&...) {
    return std::make_unique<llvm::orc::ObjectLinkingLayer>(session);
  };
  jit_ = loaded(llvm::orc::LLJITBuilder()
                    .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                    .setObjectLinkingLayerCreator(linker)
                    .create());
  check_loading(jit_->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
  kernel_ = loaded(jit_->lookup(kernel_name)).toPtr<KernelFunction>();
}

LoadedCode::~LoadedCode() = default;

}  // namespace starfx::cpu

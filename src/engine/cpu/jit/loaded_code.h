#pragma once

#include <memory>
#include <string>

#include "base/handle.h"
#include "engine/cpu/ir/abi.h"

namespace llvm::orc {
class LLJIT;
}

namespace starfx::cpu {

/// An object file, linked into this process. It is offered no symbols, so it can call nothing outside itself.
class LoadedCode : Pinned {
 public:
  explicit LoadedCode(const std::string& object);
  ~LoadedCode() override;

  KernelFunction kernel() const { return kernel_; }

 private:
  std::unique_ptr<llvm::orc::LLJIT> jit_;
  KernelFunction kernel_ = nullptr;
};

}  // namespace starfx::cpu

#pragma once

#include <cstdint>

namespace starfx::cpu {

/// A plane of a texture. No index takes a kernel past `last`.
struct Buffer {
  std::uint32_t* words = nullptr;
  std::uint32_t last = 0;
};

/// Runs one block of pixels. `scratch` is the thread's own, for the shader's arrays.
using KernelFunction = void (*)(const std::uint32_t* setup, const Buffer* buffers, const std::uint32_t* inputs,
                                std::uint32_t* scratch);
constexpr const char* kernel_name = "kernel";
enum KernelArgument : unsigned { setup_argument, buffers_argument, inputs_argument, scratch_argument };

}  // namespace starfx::cpu

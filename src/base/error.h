#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string_view>
#include <utility>

namespace starfx {

/// Something that the user gave is wrong. Exit code 2.
struct InputError : std::runtime_error {
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Bad input that lies in a shader rather than in the settings. A batch carries on past it.
struct ShaderError : InputError {
  using InputError::InputError;
};

/// The machine failed: EGL, the disk or an encoder. Exit code 3.
struct MachineError : std::runtime_error {
  template <class... Args>
  explicit MachineError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Runs `action`, and puts `where` before the message of an InputError that it throws.
template <class Action>
decltype(auto) in_context(std::string_view where, Action&& action) {
  try {
    return std::forward<Action>(action)();
  } catch (const InputError& error) {
    if (where.empty()) throw;
    throw InputError("{}: {}", where, error.what());
  }
}

}  // namespace starfx

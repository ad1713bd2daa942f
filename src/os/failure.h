#pragma once

#include <functional>
#include <optional>
#include <string>

namespace starfx {

constexpr int exit_pictures_differ = 1;
constexpr int exit_bad_input = 2;
constexpr int exit_machine_failed = 3;
constexpr int exit_signal_base = 128;

struct Failure {
  std::string message;
  int exit_code = exit_machine_failed;
  bool is_in_settings = false;  ///< Bad input that is not a shader's own fault.
};

/// What went wrong in `work`, if anything did. An interruption is no failure, and passes through.
std::optional<Failure> failure_of_work(const std::function<void()>& work);

}  // namespace starfx

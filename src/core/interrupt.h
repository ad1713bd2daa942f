#pragma once

#include <exception>

namespace starfx {

/// The process was asked to stop. Exit code 128 + the signal.
struct Interrupted : std::exception {
  explicit Interrupted(int number) : signal(number) {}
  const char* what() const noexcept override { return "interrupted"; }
  int signal;
};

/// Turns the first SIGINT, SIGTERM or SIGHUP into a request, so that unfinished files can be removed.
/// A second one ends the process at once.
void catch_interrupts();

/// Long loops call this between units of work.
void throw_if_interrupted();

}  // namespace starfx

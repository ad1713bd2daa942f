#pragma once

#include <optional>
#include <span>

#include "cli/command.h"

namespace starfx::cli {

struct Invocation {
  const Command* command = nullptr;
  Arguments arguments;
};

/// Returns nothing if it has printed the help or the version instead. Bad usage is an InputError.
std::optional<Invocation> parse_arguments(std::span<const Command> commands, int argc, const char* const* argv);

}  // namespace starfx::cli

#include "cli/run.h"

#include <cstdio>
#include <new>

#include "cli/argument_parser.h"
#include "cli/messages.h"
#include "core/error.h"
#include "core/interrupt.h"

namespace starfx::cli {
namespace {

int fail(int code, std::string_view message) {
  print_error(message);
  return code;
}

}  // namespace

int run(int argc, const char* const* argv) {
  catch_interrupts();
  try {
    const std::vector<Command> commands{render_command(), list_command(), describe_command(), check_command()};
    const std::optional<Invocation> invocation = parse_arguments(commands, argc, argv);
    return invocation ? invocation->command->run(invocation->arguments) : 0;
  } catch (const InputError& error) {
    return fail(exit_bad_input, error.what());
  } catch (const Interrupted& interruption) {
    return fail(exit_signal_base + interruption.signal, interruption.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_machine_failed, "out of memory");
  } catch (const std::exception& error) {
    return fail(exit_machine_failed, error.what());
  }
}

}  // namespace starfx::cli

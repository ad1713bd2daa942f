#include "os/failure.h"

#include "base/error.h"
#include "os/interrupt.h"

namespace starfx {

std::optional<Failure> failure_of_work(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Interrupted&) {
    throw;
  } catch (const ShaderError& error) {
    return Failure{error.what(), exit_bad_input};
  } catch (const InputError& error) {
    return Failure{error.what(), exit_bad_input, true};
  } catch (const std::bad_alloc&) {
    return Failure{"out of memory"};
  } catch (const std::exception& error) {
    return Failure{error.what()};
  }
}

}  // namespace starfx

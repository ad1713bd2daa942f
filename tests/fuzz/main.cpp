// libFuzzer's entry points. STARFX_FUZZ_TARGET chooses the parser; without it, the program lists them.
#include <cstdlib>

#include "base/choices.h"
#include "fuzz/targets.h"
#include "os/atomic_file.h"
#include "os/temporary_folder.h"

namespace {

const starfx::test::FuzzTarget* target = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" int LLVMFuzzerInitialize(int*, char***) {
  using namespace starfx;
  static const std::vector<test::FuzzTarget> targets = test::fuzz_targets();
  const char* name = std::getenv("STARFX_FUZZ_TARGET");
  if (!name) {
    fmt::print("{}\n", join(names_in(targets), "\n"));
    std::exit(0);
  }
  target = &require_named(targets, "target", name);
  const char* corpus = std::getenv("STARFX_FUZZ_CORPUS");
  for (std::size_t i = 0; corpus && i < target->seeds.size(); ++i)
    write_file(Path(corpus) / fmt::format("seed-{}", i), target->seeds[i]);
  static const TemporaryFolder folder;
  std::filesystem::current_path(folder.path());
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  target->parse({data, size});
  return 0;
} catch (const starfx::InputError&) {
  return 0;
} catch (const starfx::MachineError&) {
  return 0;
}
// NOLINTEND(readability-identifier-naming)

// Preloaded by a test, to report on stderr which files are synced and renamed, in order.
#include <dlfcn.h>

#include <cstdio>
#include <filesystem>
#include <string>

namespace {

template <class... Arguments>
int call_real(const char* name, Arguments... arguments) {
  return reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

int report_sync(const char* function, int descriptor) {
  std::error_code ignored;
  const auto path = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored);
  std::fprintf(stderr, "synced %s\n", path.c_str());
  return call_real(function, descriptor);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's own names are reserved
extern "C" int fsync(int descriptor) { return report_sync("fsync", descriptor); }
extern "C" int fdatasync(int descriptor) { return report_sync("fdatasync", descriptor); }

extern "C" int rename(const char* from, const char* to) noexcept {
  std::fprintf(stderr, "renamed %s to %s\n", from, to);
  return call_real("rename", from, to);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

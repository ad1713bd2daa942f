#include "core/disk_queue.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <utility>

#include "core/error.h"

namespace starfx {
namespace {

void check(bool succeeded) {
  if (!succeeded)
    throw MachineError("cannot use a temporary file: {}. TMPDIR chooses its folder", std::strerror(errno));
}

}  // namespace

DiskQueue::DiskQueue() {
  std::string name = (std::filesystem::temp_directory_path() / "starfx-XXXXXX").string();
  const int descriptor = mkstemp(name.data());
  check(descriptor >= 0);
  unlink(name.c_str());
  file_.reset(fdopen(descriptor, "w+b"));
  check(file_ != nullptr);
}

void DiskQueue::push(std::string_view record) {
  const std::size_t length = record.size();
  check(std::fwrite(&length, sizeof length, 1, file_.get()) == 1 &&
        std::fwrite(record.data(), 1, length, file_.get()) == length);
}

std::string DiskQueue::pop() {
  if (!std::exchange(popping_, true)) check(std::fseek(file_.get(), 0, SEEK_SET) == 0);
  std::size_t length = 0;
  check(std::fread(&length, sizeof length, 1, file_.get()) == 1);
  std::string record(length, '\0');
  check(std::fread(record.data(), 1, length, file_.get()) == length);
  return record;
}

}  // namespace starfx

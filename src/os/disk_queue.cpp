#include "os/disk_queue.h"

#include <cerrno>
#include <cstring>
#include <utility>

#include "base/error.h"
#include "os/temporary_folder.h"

namespace starfx {
namespace {

void check(bool succeeded) {
  if (!succeeded)
    throw MachineError("cannot use a temporary file: {}. TMPDIR chooses its folder", std::strerror(errno));
}

}  // namespace

DiskQueue::DiskQueue() {
  // The open file outlives its name, so nothing is left behind however the process ends.
  const TemporaryFolder folder;
  file_.reset(std::fopen((folder.path() / "queue").c_str(), "w+be"));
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

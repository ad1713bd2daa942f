#include "os/atomic_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <random>
#include <utility>

#include "base/error.h"
#include "os/isolation.h"

namespace starfx {
namespace {

/// Random, since machines that share a folder also share process numbers.
std::string working_name() {
  std::random_device random;
  return fmt::format(".starfx-{:08x}{:08x}.part", random(), random());
}

}  // namespace

void create_folder(const Path& folder) {
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw MachineError("cannot create the folder {}: {}", folder.string(), error.message());
}

void sync_folder(const Path& folder) {
  const int descriptor = open((folder / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

bool sync_file(std::FILE* file) {
  // Pipes, devices and some network file systems have nothing to sync, and say so with these errors.
  return std::fflush(file) == 0 && (fdatasync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP);
}

AtomicFile::AtomicFile(Path destination, const Path& working_folder)
    : destination_(std::move(destination)), final_(destination_) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status status = fs::status(destination_, error);
  if (fs::is_directory(status)) throw InputError("cannot write {}: it is a folder", destination_.string());
  if (fs::is_other(status)) {
    working_ = final_;
  } else {
    if (fs::exists(status)) final_ = fs::canonical(destination_);
    create_folder(final_.parent_path());
    working_ = (working_folder.empty() ? fs::absolute(final_).parent_path() : working_folder) / working_name();
    remove_if_killed(working_);
  }
  file_.reset(std::fopen(working_.c_str(), "wbe"));
  if (!file_) fail();
}

AtomicFile::~AtomicFile() {
  if (working_ == final_) return;
  unlink(working_.c_str());
  keep_if_killed(working_);
}

void AtomicFile::write(std::span<const std::byte> bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void AtomicFile::overwrite(std::size_t offset, std::string_view bytes) {
  if (std::fseek(file_.get(), static_cast<long>(offset), SEEK_SET) != 0) fail();
  write(bytes);
  if (std::fseek(file_.get(), 0, SEEK_END) != 0) fail();
}

void AtomicFile::commit() {
  sync();
  rename_into_place();
  sync_folder(final_.parent_path());
}

void AtomicFile::sync() {
  if (!sync_file(file_.get())) fail();
}

void AtomicFile::rename_into_place() {
  if (std::fclose(file_.release()) != 0) fail();
  if (working_ != final_ && std::rename(working_.c_str(), final_.c_str()) != 0) fail();
  keep_if_killed(std::exchange(working_, final_));
}

void AtomicFile::fail() const {
  throw MachineError("cannot write {}: {}", destination_.string(), std::strerror(errno));
}

void write_file(const Path& path, std::string_view contents) {
  AtomicFile file(path);
  file.write(contents);
  file.commit();
}

}  // namespace starfx

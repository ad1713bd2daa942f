#include "engine/egl/gpu_permission.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/text.h"

namespace starfx {
namespace {

/// The render nodes that Linux numbers from 128, and the file through which NVIDIA's driver works.
Strings gpu_device_files() {
  Strings files;
  for (int minor = 128; minor < 192; ++minor) files.push_back(fmt::format("/dev/dri/renderD{}", minor));
  files.emplace_back("/dev/nvidiactl");
  return files;
}

std::string remedy_for(const std::string& file, int error) {
  // A file's mode gives EACCES, and a control group's list of devices gives EPERM.
  if (error == EPERM)
    return fmt::format("Give the job a GPU, as with 'docker run --device {}' or 'srun --gpus 1'", file);
  struct stat status {};
  if (stat(file.c_str(), &status) != 0 || status.st_gid == 0)
    return "Ask an administrator for read and write access to it, usually through the group 'render'";
  const group* owner = getgrgid(status.st_gid);
  return fmt::format(
      "Join its group with 'sudo usermod -aG {} $USER' and log in again, or start a container with "
      "'--group-add {}'",
      owner ? owner->gr_name : std::to_string(status.st_gid), status.st_gid);
}

}  // namespace

std::optional<std::string> gpu_permission_problem() {
  for (const std::string& file : gpu_device_files()) {
    // access() would miss a control group's refusal.
    const int descriptor = open(file.c_str(), O_RDWR | O_CLOEXEC);
    const int error = errno;
    if (descriptor >= 0) {
      close(descriptor);
    } else if (error == EACCES || error == EPERM) {
      return fmt::format("this machine has a GPU that you may not open ({}: {}). {}", file, std::strerror(error),
                         remedy_for(file, error));
    }
  }
  return std::nullopt;
}

}  // namespace starfx

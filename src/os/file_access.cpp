#include "os/file_access.h"

#include <algorithm>

#include "base/error.h"

namespace starfx {

void FileAccess::allow(const Path& folder) {
  if (!is_built_in(folder)) folders_.push_back(real_path(folder / "."));
}

const Path& FileAccess::checked(const Path& path) const {
  if (is_built_in(path)) return path;
  const Path real = real_path(path);
  const auto holds = [&](const Path& folder) {
    const Path way = real.lexically_relative(folder);
    return !way.empty() && *way.begin() != "..";
  };
  if (std::ranges::any_of(folders_, holds)) return path;
  throw InputError("{} is outside the folders that this shader may read; to allow it, add --allow {}",
                   path.string(), real.parent_path().string());
}

}  // namespace starfx

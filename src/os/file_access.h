#pragma once

#include <vector>

#include "os/files.h"

namespace starfx {

/// The folders that a path inside a shader, an effect folder or a JSON file may lead to. Without this, a stranger's
/// shader could copy any of the user's files into a picture or an error message.
class FileAccess {
 public:
  /// Allows everything below `folder` too.
  void allow(const Path& folder);
  /// Returns `path`, or throws an InputError that says how to allow it. Symbolic links are followed first.
  const Path& checked(const Path& path) const;

 private:
  std::vector<Path> folders_;
};

}  // namespace starfx

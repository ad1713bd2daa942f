#pragma once

#include "base/handle.h"
#include "os/files.h"

namespace starfx {

/// A new, private folder under TMPDIR, removed with its contents by the destructor.
class TemporaryFolder : Pinned {
 public:
  TemporaryFolder();
  ~TemporaryFolder() override;

  const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace starfx

#pragma once

#include <optional>

#include "os/files.h"

namespace starfx::cpu {

/// Compiled code on disk, which any number of processes may share. An entry appears whole or not at all, and one
/// that is damaged, or that another user could have written, is not found. A cache that fails costs only time.
class CodeCache {
 public:
  /// In STARFX_CACHE_DIR, or else starfx/ in the user's cache folder. An empty STARFX_CACHE_DIR turns it off.
  CodeCache();

  /// A key is a `Digest::hex`.
  std::optional<std::string> find(const std::string& key) const;
  void store(const std::string& key, const std::string& code) const;

 private:
  Path entry(const std::string& key) const { return folder_ / (key + ".kernel"); }
  void prune() const;

  Path folder_;
};

}  // namespace starfx::cpu

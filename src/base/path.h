#pragma once

#include <filesystem>
#include <string>

namespace starfx {

using Path = std::filesystem::path;

/// Text, with the name that messages should call it by.
struct SourceText {
  std::string name;
  std::string text;
};

}  // namespace starfx

#pragma once

#include <vector>

#include "base/path.h"
#include "base/text.h"

namespace starfx {

/// What the user says about how shader files are to be read.
struct ImportOptions {
  std::vector<Path> include_folders;
  Strings defines;    ///< Each is NAME or NAME=VALUE.
  Path media_folder;  ///< Of Shadertoy's stock media.
  std::vector<Path> allowed_folders;
};

}  // namespace starfx

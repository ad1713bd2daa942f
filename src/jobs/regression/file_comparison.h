#pragma once

#include <optional>

#include "jobs/regression/verdict.h"
#include "os/files.h"

namespace starfx {

struct FileComparison {
  Verdicts verdicts;  ///< One for each frame.
  std::optional<Image> worst_heat_map;
};

/// Each side is an image, a video, a sequence's pattern or a folder of images. With `keeps_pictures`, the first few
/// failures have theirs.
FileComparison compare_files(const Path& reference, const Path& result, const Tolerance& tolerance,
                             bool keeps_pictures);

}  // namespace starfx

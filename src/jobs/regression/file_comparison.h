#pragma once

#include <optional>

#include "jobs/regression/verdict.h"
#include "os/files.h"

namespace starfx {

struct FileComparison {
  Verdicts verdicts;  ///< One for each frame.
  std::optional<Image> worst_heat_map;
};

/// The files behind an image, a video, a sequence's pattern or a folder of images, in order of frame. Throws an
/// InputError if a pattern or a folder has none.
std::vector<Path> files_to_compare(const Path& path);

/// Compares two of those, frame by frame. With `keeps_pictures`, the first few failures have theirs. Throws an
/// InputError if a file cannot be read.
FileComparison compare_files(const Path& reference, const Path& result, const Tolerance& tolerance,
                             bool keeps_pictures);

}  // namespace starfx

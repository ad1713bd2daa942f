#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/workspace.h"

// Files as the ffprobe and ffmpeg programs see them, so that our own readers are not their own judges.
namespace starfx::test {

/// The fields of a stream ("v" or "a"), with nb_read_frames.
std::map<std::string, std::string> probe(const Workspace& workspace, const std::string& file,
                                         const std::string& stream = "v");

/// Every frame, converted as the file's tags say. `decoder` overrides ffmpeg's choice.
std::vector<Image> decode(const Workspace& workspace, const std::string& file, Size size,
                          const std::string& decoder = "");

/// The left channel at 48 kHz.
std::vector<float> decode_sound(const Workspace& workspace, const std::string& file);

}  // namespace starfx::test

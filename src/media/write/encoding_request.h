#pragma once

#include <map>
#include <optional>
#include <string>

#include "os/files.h"

namespace starfx {

/// How the user wants an output encoded. What is left out takes the format's default.
struct EncodingRequest {
  std::string codec;
  std::optional<double> crf;
  std::optional<int> depth;  ///< Bits a channel.
  bool alpha = false;
  bool dither = false;
  Path audio;
  std::map<std::string, std::string> encoder_options;
};

}  // namespace starfx

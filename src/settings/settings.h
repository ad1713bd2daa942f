#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/drawing.h"
#include "base/geometry.h"
#include "base/shard.h"
#include "compare/tolerance.h"
#include "effect/parameter.h"
#include "media/write/encoding_request.h"

namespace starfx {

/// One `--set NAME=VALUE`, or one key of a preset's [set].
struct Assignment {
  std::string name;
  WrittenValue value;
  std::string origin;  ///< For messages.
};

/// One `--channel NAME=FILE,OPTION...`.
struct ChannelSetting {
  std::string name;
  Path file;
  std::optional<Filter> filter;
  std::optional<Wrap> wrap;
  std::optional<bool> flip;
  std::optional<TextureKind> kind;
};

constexpr double default_seconds = 10;

/// A preset's [test].
struct TestSettings {
  std::vector<std::int64_t> frames;
  std::optional<Size> size;
  Tolerance tolerance;
};

/// What a preset and the flags ask for. effect/options.cpp gives each field its flag, help and range.
struct Settings {
  std::string description;
  std::string effect;  ///< A built-in's name, a link or a path.
  Strings posts;
  std::vector<Assignment> assignments;  ///< A later one wins.
  std::vector<ChannelSetting> channels;
  std::uint32_t seed = 0;

  std::string dialect;
  std::vector<Path> include_folders;
  Strings defines;
  Path media_folder;
  std::vector<Path> allowed_folders;

  Size size{1920, 1080};
  Rational fps{30, 1};
  double start = 0;
  std::optional<double> seconds;
  std::optional<FrameRange> frames;
  std::optional<double> time;
  bool loop = false;
  std::optional<std::int64_t> warm_up;  ///< Frames.

  int samples = 1;
  double shutter = 0;
  int tile = 0;  ///< 0 leaves it to the renderer.

  Path output;
  EncodingRequest encoding;

  std::optional<Shard> shard;
  bool resume = false;
  EngineKind engine = EngineKind::egl;
  std::optional<int> device;
  std::optional<double> timeout;  ///< Seconds.
  TestSettings test;

  std::set<std::string, std::less<>> flags;  ///< The options that the command line gave, rather than a preset.
};

}  // namespace starfx

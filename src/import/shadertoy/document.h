#pragma once

#include <optional>
#include <string>
#include <vector>

#include "import/shader_file.h"

// A Shadertoy shader as its tabs, whether they came from the site's JSON or from separate files.
namespace starfx::shadertoy {

constexpr int channel_count = 4;

enum class TabKind { image, buffer, cube, sound, common };

struct TabInput {
  int channel = 0;
  std::string buffer;  ///< The output of the tab that it reads. If it is empty, `media` is what it reads.
  Channel media;       ///< Its name is left to the importer.
  TextureKind kind = TextureKind::flat;
  Sampling sampling;
};

struct Tab {
  TabKind kind = TabKind::image;
  SourceText code;
  std::string output;  ///< "a" to "d", or "cube": also the prefix of its channels' names.
  std::vector<TabInput> inputs;
};

struct Document {
  std::string title;
  std::string author;
  std::vector<Tab> tabs;  ///< Buffers are drawn in this order.
  bool is_wired = true;   ///< False for a lone file, which does not say what its channels held.
  std::vector<Path> files;
};

/// The API's and the site's shapes, an account's export, or an array of shaders. `file.fragment()` picks among
/// several.
Document read_json(const ShaderFile& file);

/// A file with mainImage or mainSound, and the tabs that its `#pragma` lines lead to.
Document read_tab_files(const ShaderFile& file);

/// One of the site's stock media, from the user's --media folder or else as a stand-in.
Channel stock_media(const ShaderFile& file, const std::string& site_path, TextureKind kind);

}  // namespace starfx::shadertoy

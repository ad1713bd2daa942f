#pragma once

#include <initializer_list>
#include <set>
#include <string>

#include "effect/effect.h"
#include "import/import_options.h"

namespace starfx {

/// A user's file, with what an importer needs to know about it.
class ShaderFile {
 public:
  /// `base_source` is what all of its shaders start from. `fragment` is the ID in FILE#ID, if the user gave one.
  /// Throws an InputError if the file cannot be read, is empty or is beyond a limit.
  ShaderFile(Path path, std::string fragment, glsl::Source base_source, const ImportOptions& options);

  const Path& path() const { return path_; }
  const std::string& fragment() const { return fragment_; }
  const SourceText& text() const { return text_; }
  const glsl::Source& base_source() const { return base_source_; }
  const ImportOptions& options() const { return options_; }

  /// A file that this one names. Throws if it lies outside the allowed folders.
  Path neighbour(const std::string& name) const;

  /// These look at the code with its includes and conditions resolved, if that can be done.
  bool defines_function(std::string_view name) const { return functions_.contains(name); }
  bool mentions_any(std::initializer_list<std::string_view> names) const;

  /// Whether one of these is a uniform, a varying or an output.
  bool declares_any(std::initializer_list<std::string_view> names) const;

  /// An effect with no passes yet, named after the file.
  Effect empty_effect() const;

 private:
  void survey();

  Path path_;
  std::string fragment_;
  SourceText text_;
  glsl::Source base_source_;
  const ImportOptions& options_;
  std::set<std::string, std::less<>> words_;
  std::set<std::string, std::less<>> functions_;
  std::set<std::string, std::less<>> declared_;
};

/// Blanks the #version line of `text`, and returns what it said; "" if there is none.
std::string take_version(std::string& text);

bool is_json(std::string_view text);

}  // namespace starfx

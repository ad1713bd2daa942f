#pragma once

#include <initializer_list>
#include <set>
#include <string>

#include "effect/effect.h"
#include "settings/settings.h"

namespace starfx {

/// A user's file, with what an importer needs to know about it.
class ShaderFile {
 public:
  /// `blank` is what all of its shaders start from. `fragment` followed a # in the name.
  ShaderFile(Path path, std::string fragment, glsl::Source blank, const Settings& settings);

  const Path& path() const { return path_; }
  const std::string& fragment() const { return fragment_; }
  const SourceText& text() const { return text_; }
  const glsl::Source& blank() const { return blank_; }
  const Settings& settings() const { return settings_; }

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
  glsl::Source blank_;
  const Settings& settings_;
  std::set<std::string, std::less<>> words_;
  std::set<std::string, std::less<>> functions_;
  std::set<std::string, std::less<>> declared_;
};

/// Blanks the #version line of `text`, and returns what it said; "" if there is none.
std::string take_version(std::string& text);

bool is_json(std::string_view text);

}  // namespace starfx

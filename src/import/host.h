#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "glsl/declarations.h"
#include "import/shader_file.h"

// What the importers share: turning code that was written for another host into a pass.
namespace starfx {

/// The GLSL expression behind each name that a host sets. Vectors may be longer than a shader declares them.
using HostValues = std::map<std::string, std::string>;

struct ForeignCode {
  std::string version = "300 es";
  std::vector<SourceText> harness;  ///< Ours, before the user's definitions and out of their reach.
  std::vector<SourceText> parts;    ///< What the host declares, then the user's own.
  HostValues values;
  bool keeps_varyings = false;
};

struct AdoptedCode {
  glsl::Source source;
  std::vector<glsl::Declaration> declarations;
  std::set<std::string, std::less<>>
      words;  ///< Those of the host's declarations and the user's code, preprocessed.
};

/// Binds the code's uniforms to its host's values. Any other uniform becomes a parameter of `effect`.
AdoptedCode adopt(const ShaderFile& file, const ForeignCode& code, Effect& effect);

/// A file of shaders/lib/hosts.
SourceText host_file(std::string_view name);

/// Adds `parameter` unless `effect` has one of that name, and returns the expression that reads it.
std::string add_parameter(Effect& effect, Parameter parameter);

/// The name that a user knows a declaration by.
std::string written_name(const glsl::Declaration& declaration);

/// Adds a last pass that shows `pass`. `finish` is an expression over `color`.
void add_copy_pass(Effect& effect, const std::string& pass, std::string_view finish = "color");

/// A channel that reads black, with a notice, until the user supplies it.
Channel optional_channel(std::string name, std::string_view sampler, TextureKind kind = TextureKind::flat);

}  // namespace starfx

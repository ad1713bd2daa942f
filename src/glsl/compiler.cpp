#include "glsl/compiler.h"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include "base/error.h"
#include "glsl/adaptation.h"
#include "glsl/browser_rules.h"
#include "glsl/diagnostics.h"
#include "glsl/includer.h"
#include "glsl/macro_leniency.h"
#include "glsl/tokens.h"
#include "glsl/zero_markers.h"
#include "os/isolation.h"

namespace starfx::glsl {
namespace {

constexpr std::size_t version_word = 1;
constexpr std::uint32_t spirv_1_0 = 0x00010000;
constexpr std::size_t max_expanded_length = 2 << 20;
constexpr double max_preprocessing_seconds = 1.3;
constexpr int default_version = 100;  // Never used: every source states its own.

/// One run of glslang over a text, which must outlive it.
class FrontEnd {
 public:
  FrontEnd(const std::string& text, Stage stage, Includer& includer)
      : language_(stage == Stage::vertex ? EShLangVertex : EShLangFragment),
        text_(text.c_str()),
        shader_(language_),
        includer_(includer) {
    shader_.setStrings(&text_, 1);
  }

  bool preprocess(std::string& output) {
    return shader_.preprocess(GetDefaultResources(), default_version, ENoProfile, false, false, EShMsgDefault,
                              &output, includer_);
  }

  bool build() {
    program_.addShader(&shader_);
    return shader_.parse(GetDefaultResources(), default_version, false, EShMsgDefault, includer_) &&
           program_.link(EShMsgDefault);
  }

  std::vector<std::uint32_t> spirv() const {
    std::vector<std::uint32_t> words;
    glslang::GlslangToSpv(*program_.getIntermediate(language_), words);
    words[version_word] = spirv_1_0;  // Left at 0 for a shader that is not parsed by Vulkan's rules.
    return words;
  }

  std::string log() { return std::string(shader_.getInfoLog()) + program_.getInfoLog(); }

 private:
  EShLanguage language_;
  const char* text_;
  glslang::TShader shader_;
  glslang::TProgram program_;
  Includer& includer_;
};

/// Returns a root text that has an #include for each part, since only then does glslang know which file a nested
/// #include stands in.
std::string include_parts(Source& source) {
  std::string root = fmt::format(
      "#version {}\n#extension GL_GOOGLE_include_directive : enable\n#include <starfx/harness/header.glsl>\n",
      source.version);
  forgive_macros(source.parts);
  for (std::size_t i = 0; i < source.parts.size(); ++i) {
    const std::string name = fmt::format("starfx part {}", i);
    source.named_includes[name] = source.parts[i];
    root += fmt::format("#include <{}>\n", name);
  }
  return root;
}

std::string preprocess(const std::string& root, Includer& includer, const Source& source) {
  static const bool initialised = glslang::InitializeProcess();
  if (!initialised) throw MachineError("cannot start the GLSL compiler");
  FrontEnd front_end(root, Stage::fragment, includer);
  const std::string too_long = fmt::format("{}: error: its macros expand beyond the limit of {} MiB",
                                           source.parts.back().name, max_expanded_length >> 20);
  // The length can be checked only once glslang has finished, so a runaway expansion is stopped by its CPU time.
  // An expansion within the limit on length takes a fraction of that time.
  const CpuTimeLimit limit(max_preprocessing_seconds, too_long);
  std::string text;
  if (!front_end.preprocess(text))
    throw InputError("{}", explain_errors(front_end.log(), includer, source.parts.back().name));
  if (text.size() > max_expanded_length) throw InputError("{}", too_long);
  return text;
}

std::string modernised(const std::string& root, Includer& includer, const Source& source) {
  const std::string text = preprocess(root, includer, source);
  in_context(source.parts.back().name, [&] { check_nesting(text); });
  return modernise_names(text);
}

}  // namespace

Expansion expand(Source source) {
  const std::string root = include_parts(source);
  Includer includer(source);
  std::string text = modernised(root, includer, source);
  return {std::move(text), includer.files()};
}

Module compile(Source source, Stage stage) {
  const std::string root = include_parts(source);
  Includer includer(source);
  const std::string text =
      bind_declarations(modernised(root, includer, source), source, stage) + "\n" + source.ending;
  const std::string marked = add_zero_markers(text);
  FrontEnd front_end(marked, stage, includer);
  if (front_end.build())
    return in_context(source.parts.back().name, [&] { return apply_browser_rules(front_end.spirv(), stage); });
  // Errors come from a second run without the zero markers, which would repeat some errors and garble others.
  FrontEnd unmarked(text, stage, includer);
  throw InputError(
      "{}", explain_errors((unmarked.build() ? front_end : unmarked).log(), includer, source.parts.back().name));
}

}  // namespace starfx::glsl

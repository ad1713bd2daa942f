#include "import/shader_file.h"

#include <algorithm>

#include "base/error.h"
#include "glsl/compiler.h"
#include "glsl/declarations.h"

namespace starfx {

std::string take_version(std::string& text) {
  for (const glsl::Token& token : glsl::tokenize(text)) {
    if (token.kind != glsl::Token::Kind::directive || !trim(token.text.substr(1)).starts_with("version")) continue;
    std::string version(trim(token.text.substr(token.text.find("version") + 7)));
    text.erase(token.text.data() - text.data(), token.text.size());
    return version;
  }
  return "";
}

bool is_json(std::string_view text) { return trim(text).starts_with('{') || trim(text).starts_with('['); }

ShaderFile::ShaderFile(Path path, std::string fragment, glsl::Source base_source, const ImportOptions& options)
    : path_(std::move(path)),
      fragment_(std::move(fragment)),
      text_(read_text(path_)),
      base_source_(std::move(base_source)),
      options_(options) {
  if (trim(text_.text).empty()) throw InputError("{} is empty", text_.name);
  if (is_json(text_.text)) return;
  if (text_.text.size() > 4 << 20) throw InputError("{} is over the limit of 4 MiB for a shader", text_.name);
  in_context(text_.name, [this] { glsl::check_nesting(text_.text); });
  survey();
}

void ShaderFile::survey() {
  glsl::Source source = base_source_;
  source.parts = {source.defines, text_};
  take_version(source.parts.back().text);
  std::string code = text_.text;
  try {
    code = glsl::expand(source).text;
  } catch (const InputError&) {
    // The importer compiles it with its host's definitions, and reports the error then if it remains.
  }
  code.insert(0, std::string(glsl::foreign_code_pragma) + "\n");
  const glsl::TokenEditor tokens(code);
  for (const glsl::Declaration& declaration :
       in_context(text_.name, [&] { return glsl::find_declarations(tokens); })) {
    declared_.insert(declaration.name);
  }
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (!tokens.is_word(at)) continue;
    words_.emplace(tokens[at]);
    if (tokens[at + 1] == "(" && tokens.is_one_of(at - 1, {"void", "vec2"})) functions_.emplace(tokens[at]);
  }
}

Path ShaderFile::neighbour(const std::string& name) const {
  return in_context(text_.name, [&] { return Path(base_source_.access.checked(path_.parent_path() / name)); });
}

bool ShaderFile::mentions_any(std::initializer_list<std::string_view> names) const {
  return std::ranges::any_of(names, [this](std::string_view name) { return words_.contains(name); });
}

bool ShaderFile::declares_any(std::initializer_list<std::string_view> names) const {
  return std::ranges::any_of(names, [this](std::string_view name) { return declared_.contains(name); });
}

Effect ShaderFile::empty_effect() const {
  return {.name = path_.stem().string(), .has_beginning = true, .files = {path_}};
}

}  // namespace starfx

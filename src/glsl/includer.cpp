#include "glsl/includer.h"

#include "core/error.h"

namespace starfx::glsl {
namespace {

constexpr std::size_t max_include_depth = 64;
constexpr std::string_view library_prefix = "starfx/";

}  // namespace

/// glslang falls back on `includeSystem`, so both forms of #include search alike.
Includer::IncludeResult* Includer::includeLocal(const char*, const char*, std::size_t) { return nullptr; }

Includer::IncludeResult* Includer::includeSystem(const char* name, const char* includer, std::size_t depth) {
  try {
    if (depth > max_include_depth) {
      throw InputError("includes nest more than {} deep; does '{}' include itself?", max_include_depth, name);
    }
    std::optional<SourceText> found = find(name, includer);
    if (!found) throw InputError("cannot find the file '{}'", name);
    const SourceText& text = texts_.emplace_back(std::move(*found));
    return new IncludeResult(text.name, text.text.data(), text.text.size(), nullptr);
  } catch (const InputError& error) {
    // No exception may pass through glslang. It reports a nameless result's text as the error.
    failure_ = error.what();
    return new IncludeResult("", failure_.data(), failure_.size(), nullptr);
  }
}

std::optional<SourceText> Includer::find(const std::string& name, const Path& includer) const {
  if (const auto named = source_.named_includes.find(name); named != source_.named_includes.end()) {
    return named->second;
  }
  const Path path = name.starts_with(library_prefix) ? built_in("shaders/lib") / name.substr(library_prefix.size())
                                                     : (includer.parent_path() / name).lexically_normal();
  if (file_exists(path)) return read_text(path);
  return std::nullopt;
}

}  // namespace starfx::glsl

#include "glsl/diagnostics.h"

#include <charconv>
#include <optional>

#include "core/error.h"
#include "core/text.h"

namespace starfx::glsl {
namespace {

constexpr std::size_t max_errors = 5;
constexpr std::size_t max_quoted_length = 200;

/// glslang writes "'token' : reason detail", and spells out the qualifiers of every type.
std::string tidy(std::string_view message) {
  std::string text(trim(message));
  if (text.starts_with("'' :")) text = trim(text.substr(4));
  if (text.starts_with("'#include' :")) text = trim(text.substr(12, text.find(" for header name") - 12));
  for (const std::string_view noise : {" temp ", " global ", " const "})
    text = replace_all(text, "'" + std::string(noise), "'");
  for (const std::string_view noise : {"highp ", "mediump ", "starfx_"}) text = replace_all(text, noise, "");
  return replace_all(replace_all(replace_all(text, "' : ", "': "), ":  ", ": "), "error, unexpected",
                     "error: unexpected");
}

/// `message` is "name:line: reason" if it is about `text`.
std::optional<std::string> explain_in(const SourceText& text, std::string_view message) {
  if (!message.starts_with(text.name + ":")) return std::nullopt;
  message.remove_prefix(text.name.size() + 1);
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(message.data(), message.data() + message.size(), number);
  if (error != std::errc() || !std::string_view(end, message.end()).starts_with(':')) return std::nullopt;

  std::string result = fmt::format("{}:{}: error: {}", text.name, number, tidy({end + 1, message.end()}));
  const auto lines = split(text.text, "\n");
  if (number >= 1 && number <= lines.size() && !trim(lines[number - 1]).empty()) {
    result += fmt::format("\n{:5} | {}", number, lines[number - 1].substr(0, max_quoted_length));
  }
  return result;
}

std::string explain(std::string_view message, std::span<const SourceText> texts, std::string_view main_name) {
  for (const SourceText& text : texts) {
    if (auto result = explain_in(text, message)) return *result;
  }
  return fmt::format("{}: error: {}", main_name, tidy(message));
}

bool is_summary(std::string_view message) {
  return contains(message, "compilation terminated") || contains(message, "No code generated");
}

}  // namespace

std::string explain_errors(std::string_view log, std::span<const SourceText> texts, std::string_view main_name) {
  constexpr std::string_view prefix = "ERROR: ";
  Strings errors;
  const auto lines = split(log, "\n");
  for (auto line = lines.begin(); line != lines.end() && errors.size() < max_errors; ++line) {
    if (!line->starts_with(prefix) || is_summary(*line)) continue;
    std::string message(line->substr(prefix.size()));
    if (contains(message, "No function definition") && line + 1 != lines.end()) {
      message = fmt::format("the function '{}' is never defined", trim(split(line[1], "(")[0]));
    }
    errors.push_back(explain(message, texts, main_name));
  }
  return errors.empty() ? fmt::format("{}: error: {}", main_name, trim(log)) : join(errors, "\n");
}

}  // namespace starfx::glsl

#include "base/text.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "base/error.h"

namespace starfx {

constexpr std::string_view blanks = " \t\r\n";

std::string_view trim_end(std::string_view text) { return text.substr(0, text.find_last_not_of(blanks) + 1); }

std::string_view trim(std::string_view text) {
  return trim_end(text.substr(std::min(text.find_first_not_of(blanks), text.size())));
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

bool is_identifier_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; }

bool is_identifier(std::string_view text) {
  return !text.empty() && !std::isdigit(static_cast<unsigned char>(text[0])) &&
         std::ranges::all_of(text, is_identifier_character);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (std::size_t at = 0; (at = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, at));
    text.remove_prefix(at + separator.size());
  }
  parts.push_back(text);
  return parts;
}

std::optional<std::pair<std::string_view, std::string_view>> split_once(std::string_view text,
                                                                        std::string_view separator) {
  const std::size_t at = text.find(separator);
  if (at == std::string_view::npos) return std::nullopt;
  return std::pair{trim(text.substr(0, at)), trim(text.substr(at + separator.size()))};
}

std::pair<std::string, std::string> parse_pair(std::string_view text, std::string_view form) {
  const auto pair = split_once(text, "=");
  if (!pair || pair->first.empty()) throw InputError("'{}' is not {}", text, form);
  return {std::string(pair->first), std::string(pair->second)};
}

std::string join(const Strings& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += separator;
    result += part;
  }
  return result;
}

std::string replace_all(std::string_view text, std::string_view old_part, std::string_view new_part) {
  const auto parts = split(text, old_part);
  return join({parts.begin(), parts.end()}, new_part);
}

double parse_number(std::string_view text, double min, double max) {
  text = trim(text);
  const char* end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    throw InputError("'{}' is not a number{}", text,
                     contains(text, ",") ? "; write decimals with a point, and no thousands separator" : "");
  }
  if (error != std::errc() || !std::isfinite(value)) throw InputError("'{}' is not a finite number", text);
  if (value < min || value > max) {
    throw InputError("{} is outside the range {} to {}; the nearest valid value is {}", text, min, max,
                     std::clamp(value, min, max));
  }
  return value;
}

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
  const double value = parse_number(text, static_cast<double>(min), static_cast<double>(max));
  if (value != std::floor(value)) {
    throw InputError("{} is not a whole number; the nearest valid value is {}", trim(text), std::llround(value));
  }
  return static_cast<std::int64_t>(value);
}

bool parse_bool(std::string_view text) {
  const std::string word = lower_case(trim(text));
  if (word == "true" || word == "on" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "off" || word == "no" || word == "0") return false;
  throw InputError("'{}' is neither true nor false", text);
}

}  // namespace starfx

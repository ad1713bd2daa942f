#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace starfx {

using Strings = std::vector<std::string>;

std::string_view trim(std::string_view text);
std::string_view trim_end(std::string_view text);
std::string lower_case(std::string_view text);
bool contains(std::string_view text, std::string_view part);
bool is_identifier_character(char c);
bool is_identifier(std::string_view text);

std::vector<std::string_view> split(std::string_view text, std::string_view separator);
/// The text before and after the first `separator`, both trimmed.
std::optional<std::pair<std::string_view, std::string_view>> split_once(std::string_view text,
                                                                        std::string_view separator);
/// NAME=VALUE. Throws an InputError for anything else, which shows `form` as what was expected.
std::pair<std::string, std::string> parse_pair(std::string_view text, std::string_view form);
std::string join(const Strings& parts, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view old_part, std::string_view new_part);

/// These take the whole of `text`, and throw an InputError that quotes it.
double parse_number(std::string_view text, double min, double max);
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);
bool parse_bool(std::string_view text);

}  // namespace starfx

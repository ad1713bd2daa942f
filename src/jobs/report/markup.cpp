#include "jobs/report/markup.h"

#include "base/error.h"
#include "base/json.h"
#include "base/text.h"

namespace starfx {

std::string escaped(std::string_view text) {
  constexpr std::string_view replacement = "\uFFFD";
  // A trip through JSON replaces whatever is not UTF-8.
  std::string valid = Json::parse(json_text(text)).get<std::string>();
  valid = replace_all(replace_all(valid, "\xEF\xBF\xBE", replacement), "\xEF\xBF\xBF", replacement);
  std::string result;
  for (const char c : valid) {
    if (contains("<>&\"'\n\r\t", {&c, 1})) {
      result += fmt::format("&#{};", static_cast<int>(c));
    } else {
      result += static_cast<unsigned char>(c) < ' ' ? replacement : std::string_view(&c, 1);
    }
  }
  return result;
}

std::string url_of(const Path& path) {
  std::string url;
  for (const char c : path.string()) {
    url += is_identifier_character(c) || contains("/.-", {&c, 1})
               ? std::string(1, c)
               : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return url;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8 | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>
{1}</style>
<h1>{0}</h1>
{2}</html>
)",
                     escaped(title), read_text(built_in("src/jobs/report/page.css")).text, body);
}

}  // namespace starfx

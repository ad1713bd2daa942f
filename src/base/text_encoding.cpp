#include "base/text_encoding.h"

#include <iconv.h>

#include <array>
#include <optional>
#include <utility>

#include "base/error.h"
#include "base/handle.h"
#include "base/text.h"

namespace starfx {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const Handle<void, iconv_close> converter(opened);
  std::string input(bytes);
  std::string output(3 * bytes.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  if (iconv(converter.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1)) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

/// Told by the byte-order mark, or else by the zero half of a leading ASCII character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> guess_and_convert(std::string_view bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  // In Shift-JIS a character can end in the byte for a backslash, which would join a comment to the next line.
  for (std::size_t at = 0; (at = bytes.find('\\', at + 1)) != std::string_view::npos;) {
    if (static_cast<unsigned char>(bytes[at - 1]) < 0x81) continue;
    if (auto text = to_utf8(bytes, "CP932")) return text;
    break;
  }
  return to_utf8(bytes, "ISO-8859-1");
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> text = guess_and_convert(bytes);
  if (!text || contains(*text, "\0"sv)) throw InputError("this is not a text file");

  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> plain_forms{{
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\uFEFF", ""},
      {"\u200B", ""},
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u3000", " "},
  }};
  for (const auto& [odd, plain] : plain_forms) *text = replace_all(*text, odd, plain);
  return std::move(*text);
}

}  // namespace starfx

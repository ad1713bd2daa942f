#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

// A tokeniser for GLSL. Its functions are thread-safe, and take time proportional to the length of their input.
namespace starfx::glsl {

/// A view into the text that was tokenised.
struct Token {
  enum class Kind { word, number, symbol, directive };

  Kind kind = Kind::symbol;
  std::string_view text;  ///< A symbol is one character. A directive is its line, up to any comment.
};

/// Splits GLSL into tokens and drops the comments. It never fails: judging the text is the compiler's job.
/// `text` must outlive the tokens.
std::vector<Token> tokenize(std::string_view text);

/// Throws an InputError if brackets nest so deep, or a statement runs so long, that a compiler's stack could
/// overflow.
void check_nesting(std::string_view text);

/// Whether `tokens` holds tokens with these texts, one directly after another.
bool has_sequence(std::span<const Token> tokens, std::initializer_list<std::string_view> texts);

}  // namespace starfx::glsl

#include "glsl/macro_leniency.h"

#include <algorithm>
#include <set>

#include "glsl/tokens.h"

namespace starfx::glsl {
namespace {

/// With directives split into their own tokens, and their line continuations dropped.
std::vector<Token> all_tokens(std::string_view text) {
  std::vector<Token> tokens;
  for (const Token& token : tokenize(text)) {
    if (token.kind != Token::Kind::directive) {
      tokens.push_back(token);
      continue;
    }
    for (const Token& inner : tokenize(token.text.substr(1))) {
      if (inner.text != "\\") tokens.push_back(inner);
    }
  }
  return tokens;
}

std::set<std::string, std::less<>> one_parameter_macros(const std::vector<Token>& tokens) {
  std::set<std::string, std::less<>> names;
  for (std::size_t at = 0; at + 4 < tokens.size(); ++at) {
    const auto text = [&](std::size_t ahead) { return tokens[at + ahead].text; };
    const bool takes_arguments = text(0) == "define" && text(2) == "(" && text(2).data() == text(1).end();
    if (takes_arguments && text(3) != ")" && text(4) == ")") names.emplace(text(1));
  }
  return names;
}

}  // namespace

void forgive_macros(std::vector<SourceText>& parts) {
  std::set<std::string, std::less<>> one_parameter;
  for (SourceText& part : parts) {
    const std::vector<Token> tokens = all_tokens(part.text);
    const auto text = [&](std::size_t at) { return at < tokens.size() ? tokens[at].text : ""; };
    one_parameter.merge(one_parameter_macros(tokens));
    // From the end, so that the earlier tokens stay where they are.
    std::string changed = part.text;
    const auto offset = [&](std::size_t at) {
      return static_cast<std::size_t>(text(at).data() - part.text.data());
    };
    for (std::size_t at = tokens.size(); at-- > 0;) {
      if (text(at - 1) != "define") {
        if (one_parameter.contains(text(at)) && text(at + 1) == "(" && text(at + 2) == ")")
          changed.insert(offset(at + 2), "STARFX_NOTHING");
      } else if (text(at + 1).data() == text(at).end() && text(at + 1) != "(") {
        changed.insert(offset(at + 1), " ");
      } else if (text(at + 1).data() == text(at).end()) {
        const auto close = static_cast<std::size_t>(
            std::ranges::find(tokens.begin() + at, tokens.end(), ")", &Token::text) - tokens.begin());
        if (text(close - 1) == ",") changed[offset(close - 1)] = ' ';
      }
    }
    part.text = std::move(changed);
  }
}

}  // namespace starfx::glsl

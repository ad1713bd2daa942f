#pragma once

#include "effect/parameter.h"

// A parameter of the type `code` defines a function. The user may write all of it, its body, or an expression.
namespace starfx {

enum class CodeForm { function, body, expression };

CodeForm form_of_code(const Parameter& parameter);

/// The whole function, with the line numbers of the user's text.
SourceText code_as_function(const Parameter& parameter);

/// Whether the code is a body that neither mentions its result nor returns, so that the function always gives zero.
bool code_gives_nothing(const Parameter& parameter);

}  // namespace starfx

#pragma once

#include "import/host.h"

// What the dialects whose shaders have a main() share.
namespace starfx {

/// The user's text as such a host would take it, after `declared`: what the host adds.
ForeignCode own_main_code(SourceText text, std::vector<SourceText> declared, HostValues values);

/// Adopts `code` as a fragment shader whose result is its output at `location`, or else gl_FragColor.
/// `finish` is an expression over `color`.
AdoptedCode adopt_own_main(const ShaderFile& file, const ForeignCode& code, Effect& effect, int location = 0,
                           std::string_view finish = "color");

/// The samplers that the code reads. Throws for a type that no channel can fill.
std::vector<glsl::Declaration> used_samplers(const AdoptedCode& code);

/// Makes `sampler` an input of `pass` from a channel that the user may supply. The first such channel also takes
/// the picture of a post effect.
void read_from_channel(const glsl::Declaration& sampler, Sampling sampling, Pass& pass, Effect& effect);

/// The pointer, as a parameter.
std::string add_mouse(Effect& effect, Numbers initial, std::string_view help);

}  // namespace starfx

#include "glsl/driver_glsl.h"

#include <spirv_cross_c.h>

#include <set>

#include "core/error.h"
#include "core/handle.h"
#include "core/text.h"
#include "glsl/spirv.h"

namespace starfx::glsl {
namespace {

using spirv::Instruction;
using spirv::Op;

/// Uniforms and varyings are matched by name, so they keep one. Everything else is left to be numbered.
spirv::Words with_safe_names(const Module& module) {
  spirv::Listing listing = spirv::decode(module.words);
  std::set<spirv::Id> interface;
  for (const Instruction& instruction : listing.instructions) {
    if (instruction.op != Op::OpVariable) continue;
    const auto storage = static_cast<spv::StorageClass>(instruction.operands[0]);
    if (storage != spv::StorageClass::Function && storage != spv::StorageClass::Private)
      interface.insert(instruction.result);
  }
  std::erase_if(listing.instructions, [&](const Instruction& instruction) {
    return instruction.op == Op::OpMemberName ||
           (instruction.op == Op::OpName && !interface.contains(instruction.operands[0]));
  });
  for (Instruction& instruction : listing.instructions) {
    if (instruction.op == Op::OpName)
      instruction = spirv::name_instruction(instruction.operands[0], driver_name(instruction.text(1)));
  }
  return spirv::encode(listing);
}

}  // namespace

std::string driver_name(std::string_view name) {
  return fmt::format("x{}", replace_all(replace_all(name, "x", "xx"), "_", "xu"));
}

std::string driver_glsl(const Module& module, DriverLanguage language) {
  spvc_context created = nullptr;
  if (spvc_context_create(&created) != SPVC_SUCCESS) throw std::bad_alloc();
  const Handle<spvc_context_s, spvc_context_destroy> context(created);
  const auto check = [&](spvc_result result) {
    if (result == SPVC_SUCCESS) return;
    throw InputError("the shader needs more than the driver's GLSL has: {}",
                     spvc_context_get_last_error_string(context.get()));
  };

  const spirv::Words words = with_safe_names(module);

  spvc_parsed_ir parsed = nullptr;
  spvc_compiler compiler = nullptr;
  spvc_compiler_options options = nullptr;
  const char* text = nullptr;
  check(spvc_context_parse_spirv(context.get(), words.data(), words.size(), &parsed));
  check(spvc_context_create_compiler(context.get(), SPVC_BACKEND_GLSL, parsed, SPVC_CAPTURE_MODE_TAKE_OWNERSHIP,
                                     &compiler));
  check(spvc_compiler_create_compiler_options(compiler, &options));
  check(spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_GLSL_VERSION, language.version));
  check(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES, language.es));
  check(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP,
                                       SPVC_TRUE));
  check(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ENABLE_420PACK_EXTENSION, SPVC_FALSE));
  check(spvc_compiler_install_compiler_options(compiler, options));
  check(spvc_compiler_compile(compiler, &text));
  return text;
}

}  // namespace starfx::glsl

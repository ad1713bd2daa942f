#include "render/harness.h"

#include "os/files.h"

namespace starfx {

SourceText harness_file(std::string_view name) { return read_text(built_in("shaders/lib/harness") / name); }

std::unique_ptr<Program> compile_harness(Engine& engine, std::string_view name) {
  const SourceText text = harness_file(name);
  return engine.compile({.name = text.name, .fragment = glsl::compile({.parts = {text}}, glsl::Stage::fragment)});
}

}  // namespace starfx

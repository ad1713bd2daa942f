#include "support/scene.h"

#include "cli/argument_parser.h"
#include "cli/commands.h"
#include "cli/setting_flags.h"
#include "jobs/render/engines.h"

namespace starfx::test {
namespace {

RenderPlan plan_for(std::string_view flags) {
  const Strings arguments = words(std::string("starfx render -o unused_%d.png ").append(flags));
  std::vector<const char*> pointers;
  for (const std::string& argument : arguments) pointers.push_back(argument.c_str());

  return plan_render(cli::read_settings(
      cli::parse_arguments(cli::commands(), static_cast<int>(pointers.size()), pointers.data())->arguments));
}

}  // namespace

Engine& engine(EngineKind kind) {
  // Never destroyed: by the time statics are, the driver has shut itself down.
  static std::array<Engine*, 2> shared{};
  Engine*& chosen = shared[static_cast<std::size_t>(kind)];
  if (!chosen) chosen = make_engine({kind}).release();
  return *chosen;
}

Scene::Scene(std::string_view flags) : plan_(plan_for(flags)), frames_(open_frames(plan_, engine())) {}

std::string failure_of(std::string_view flags) {
  try {
    draw(flags);
  } catch (const std::exception& error) {
    return error.what();
  }
  return "";
}

}  // namespace starfx::test

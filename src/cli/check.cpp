#include "cli/command.h"
#include "cli/json_output.h"
#include "cli/setting_flags.h"
#include "core/error.h"
#include "jobs/effect_chain.h"

namespace starfx::cli {
namespace {

int check(const Arguments& arguments) {
  const bool as_json = arguments.is_on("json");
  Json results = Json::array();
  bool all_passed = true;
  for (const std::string& name : arguments.operands) {
    const Settings settings = read_settings({{name}, arguments.flags});
    try {
      const std::vector<Effect> chain = load_chain(settings);
      compile_chain(chain);
      results.push_back({{"effect", name}, {"ok", true}, {"dialect", chain.front().dialect}});
      if (!as_json) print_result(fmt::format("{}: ok ({})\n", name, chain.front().dialect));
    } catch (const InputError& error) {
      all_passed = false;
      results.push_back({{"effect", name}, {"ok", false}, {"error", error.what()}});
      if (!as_json) print_error(error.what());
    }
  }
  if (as_json) print_json(results);
  return all_passed ? 0 : exit_bad_input;
}

}  // namespace

Command check_command() {
  std::vector<Flag> flags =
      setting_flags_named({"set", "channel", "dialect", "include", "define", "media", "allow"});
  flags.push_back(json_flag);
  return {"check",
          "Compile effects without rendering them",
          "EFFECT",
          1,
          -1,
          flags,
          "  starfx check my-shader.frag\n  starfx check shaders/*.glsl -I lib --json",
          check};
}

}  // namespace starfx::cli

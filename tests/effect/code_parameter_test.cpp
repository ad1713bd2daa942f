#include "effect/code_parameter.h"

#include <fmt/format.h>

#include "support/pixels.h"
#include "support/workspace.h"

namespace starfx::test {

TEST_CASE("code is told apart as an expression, a body or a whole function") {
  using enum CodeForm;
  const std::vector<std::pair<std::string, CodeForm>> cases{{"p.x >= 0. ? p : -p", expression},
                                                            {"p.x<=0.?p:-p", expression},
                                                            {"p.x == 0. ? p : -p", expression},
                                                            {"p.x != 0. ? p : -p", expression},
                                                            {"p.yx; // v = p", expression},
                                                            {"s.v;", expression},
                                                            {"v = p", body},
                                                            {"v.x += 1.", body},
                                                            {"i <<= 1", body},
                                                            {"i >>= 1", body},
                                                            {"v.x++;", body},
                                                            {"v.x = p.x >= 0. ? 1. : 0.", body},
                                                            {"return p", body},
                                                            {"#include \"a\"\nTURN;", body},
                                                            {"a(); b();", body},
                                                            {"vec2 f(vec2 p) { return p; }", function}};
  for (const auto& each : cases) {
    const Parameter parameter{.function = "vec2 f(vec2 p)", .result = "v", .code = {"code", each.first}};
    CHECK_MESSAGE(form_of_code(parameter) == each.second, each.first);
  }
}

TEST_CASE("an expression with a comparison or a semicolon gives its value, and code that gives nothing says so") {
  const Workspace work;
  work.write("fx/main.frag", "#include <level>\nvec4 shade(vec2 p) { return vec4(level(1.)); }");
  work.write("fx/effect.toml", R"toml(pass = [{ shader = "main.frag" }]
parameters.level = { type = "code", function = "float level(float x)", result = "y", default = "0." })toml");
  const auto render = [&](const std::string& code) {
    return work.run(fmt::format("starfx render fx --size 2x2 --set 'level={}' -o a.png", code));
  };
  for (const char* code :
       {"x >= 0. ? .2 : 1.", "x <= 0. ? 1. : .2", "x == 1. ? .2 : 1.", "x != 1. ? 1. : .2", ".2 * x;"}) {
    CHECK_FALSE(contains(render(code).err, "gives zero"));
    CHECK_MESSAGE(pixel(work.image("a.png")).r == 51, std::string(code));
  }
  CHECK(contains(render("float z = .2;").err, "neither sets y nor returns a value"));
}

}  // namespace starfx::test

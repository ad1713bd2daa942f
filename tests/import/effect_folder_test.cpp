#include "support/scene.h"

namespace starfx::test {

TEST_CASE("each type of parameter reaches the shader") {
  const Workspace work;
  const std::string effect = work.write_effect("fx",
                                               "return vec4(param.on && param.mode == mode_b ? param.tint * "
                                               "param.gain : vec3(param.at, float(param.n) / 255.), 1);",
                                               R"(
[parameters]
gain = { default = 0.5 }
n = { type = "int", default = 7 }
on = { type = "bool", default = false }
at = { type = "vec2", default = [0.2, 0.4] }
tint = { type = "color", default = "#C86428" }
mode = { type = "choice", choices = ["a", "b"], default = "a" })");
  CHECK(pixel(draw(effect + " --size 2x2")) == Color{51, 102, 7});
  CHECK(pixel(draw(effect + " --size 2x2 --set at=1,0 --set n=9")) == Color{255, 0, 9});
  CHECK(pixel(draw(effect + " --size 2x2 --set on=true --set mode=b")) == Color{100, 50, 20});
  CHECK(pixel(draw(effect + " --size 2x2 --set on=yes --set mode=b --set gain=1 --set tint=#f80")) ==
        Color{255, 136, 0});
}

TEST_CASE("a copy of a built-in's folder renders as the built-in does") {
  CHECK(same_bytes(draw(project_path("shaders/starfield").string() + " --size 96x54", 9),
                   draw("starfield --size 96x54", 9)));
}

TEST_CASE("a pass reads earlier steps of another, and knows how far back that reaches") {
  const Workspace work;
  work.write("fx/count.frag", "vec4 shade(vec2 pixel) { return vec4(fx.step); }");
  work.write("fx/show.frag",
             "vec4 shade(vec2 p) { return vec4(texture(now, p).r, texture(then, p).r, 0, 255) / 255.; }");
  work.write("fx/effect.toml", R"(step_rate = 90
[[pass]]
shader = "count.frag"
when = "step"
[[pass]]
shader = "show.frag"
inputs.now = { from = "count" }
inputs.then = { from = "count", age = 5 })");
  CHECK(pixel(draw((work / "fx").string() + " --size 2x2", 10)) == Color{30, 25, 0});
  CHECK(pixel(draw((work / "fx").string() + " --size 2x2 --fps 29.97", 10)) == Color{30, 25, 0});
  CHECK(contains(work.ok("starfx describe fx"), "Memory: 5 steps"));
}

TEST_CASE("a discarded pixel never shows an earlier frame") {
  const Workspace work;
  Scene scene(work.write_effect("fx", "if (fx.frame > 0) discard; return vec4(1);") + " --size 2x2");
  CHECK(pixel(scene.frame(0)).r == 255);
  CHECK(pixel(scene.frame(1)).r == 0);
}

TEST_CASE("mistakes in effect.toml are named at their line") {
  const Workspace work;
  work.write("fx/a.frag", "vec4 shade(vec2 pixel) { return vec4(1); }");
  const std::string pass = "[[pass]]\nshader = \"a.frag\"\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"version = 2\n" + pass, "effect.toml:1: this file is version 2"},
      {pass + "blnd = \"add\"", "effect.toml:3: unknown pass key 'blnd'; did you mean 'blend'?"},
      {"[parameters]\nx = { default = 5, max = 1 }\n" + pass, "effect.toml:2: default: 5 is outside the range"},
      {"[parameters]\nx = { type = \"flot\", default = 1 }\n" + pass, "did you mean 'float'?"},
      {pass + "enabled = \"frame_widht > 1\"",
       "effect.toml:3: unknown name 'frame_widht'; did you mean 'frame_width'?"},
      {"variables.frame_width = 1\n" + pass, "effect.toml:1: the name 'frame_width' is taken"},
      {pass + "inputs.b = {}", "unknown input 'b'"},
      {pass + "inputs.a = {}", "'a' is not drawn yet"},
      {pass + "scale = 0.5", "pass 'a' draws the frame"},
      {pass + pass, "the name 'a' is taken"},
      {pass + "scale = 0,5", "Write decimals with a point"},
      {pass + "name = “b”", "Use straight quotation marks"},
      {pass + "enabled = false", "no pass is enabled"},
      {pass + "onto = \"a\"", "must be an earlier, enabled pass"},
      {pass + pass + "name = \"b\"\nonto = \"a\"\nscale = 2", "'scale' belongs to pass 'a'"},
      {pass + pass + "name = \"b\"\nonto = \"a\"\ninputs.a = {}", "cannot read the target that it draws onto"},
      {pass + pass + "name = \"b\"\ninputs.a = { age = 1 }", "'a' has no past to read"},
      {pass + pass + "name = \"b\"\nwhen = \"once\"\ninputs.a = {}", "'a' is drawn more often"},
      {pass + "scale = 0.5\n" + pass + "name = \"b\"\ninputs.a = { local = true }", "cover the whole frame"},
      {pass + "inputs.picture = {}", "use it with --post"},
      {"[[pass]]\nshader = \"b.frag\"", "b.frag: No such file"},
      {"description = \"nothing\"", "'pass' is missing"},
  };
  for (const auto& mistake : cases) {
    work.write("fx/effect.toml", mistake.first);
    const std::string failure = failure_of((work / "fx").string() + " --size 2x2");
    CHECK_MESSAGE(contains(failure, mistake.second), failure);
  }
}

}  // namespace starfx::test

#include <doctest/doctest.h>

#include <cmath>

#include "glsl/compiler.h"

namespace starfx::test {
namespace {

double max_iterations(const std::string& body) {
  const std::string text =
      "out vec4 c; uniform int n;\nvoid five() { for (int k = 4; k > 0; k--) c += 1.; }\nvoid bump(inout int k) { "
      "k--; }\n"
      "void main() {" +
      body + "}";
  return glsl::compile({.parts = {{"a", text}}}, glsl::Stage::fragment).max_loop_iterations;
}

}  // namespace

TEST_CASE("loops that plainly count have a bound, and no others") {
  CHECK(max_iterations("for (int i = 0; i < 9; i++) five();") == 10 + 10 * 5);
  CHECK(max_iterations("five(); for (float s = 1.; s <= 8.; s *= 2.) if (c.x > s) break; five();") == 15);
  for (const char* loop : {"for (int i = 0; i < n; i++) c++;", "for (int i = n; i < 9; i++) c++;",
                           "for (int i = 0; i < 9; i += n) c++;", "for (int i = 0; i < 9; i++) i -= n;",
                           "for (int i = 0; i < 9; i++) bump(i);", "for (int i = 0; i < 9; i--) c++;",
                           "for (float x = 1e8; x < 1.0001e8; x++) c++;", "for (int i = 0, j = 0; j < 9; i++) c++;",
                           "while (c.x < 9.) c++;", "int i = 0; do i++; while (i < n);"}) {
    CHECK_MESSAGE(std::isinf(max_iterations(loop)), std::string(loop));
  }
}

}  // namespace starfx::test

#pragma once

#include <string>

namespace starfx::test {

/// Whether a program that a test needs is on the PATH. If not, it says that the test is skipped, or with
/// STARFX_REQUIRE_TOOLS set fails it.
bool has_tool(const std::string& name);

}  // namespace starfx::test

#include <fmt/format.h>

#include "support/workspace.h"

namespace starfx::test {

TEST_CASE("a system without apt is told its own names for the packages") {
  const Workspace work;
  const auto advice_for = [&](std::string_view os_release) {
    work.write("os-release", os_release);
    return work
        .run(fmt::format("env STARFX_OS_RELEASE=os-release bash -c '. \"{}\"; name_packages build'",
                         project_path("scripts/lib/packages.sh").string()))
        .err;
  };
  CHECK(contains(advice_for("ID=fedora"), "dnf install gcc-c++ "));
  CHECK(contains(advice_for("ID=\"rocky\"\nID_LIKE=\"rhel centos fedora\""), "dnf install gcc-c++ "));
  CHECK(contains(advice_for("ID=manjaro\nID_LIKE=arch"), "pacman -S --needed gcc "));
  CHECK(contains(advice_for("ID=alpine"), "equivalents of Debian's: g++ "));
}

}  // namespace starfx::test

#include <fmt/core.h>

#include "support/workspace.h"

namespace starfx::test {
namespace {

/// The insides of a page's code blocks in one language.
Strings blocks(const std::string& page, const std::string& language) {
  Strings found;
  const auto parts = split(page, "```" + language + "\n");
  for (std::size_t i = 1; i < parts.size(); ++i) found.emplace_back(split(parts[i], "```").front());
  return found;
}

/// A command as it is shown, at a size and a frame rate that a test can afford.
std::string made_quick(std::string_view shown) {
  std::string line = replace_all(shown, "scripts/starfx", "starfx");
  const std::string command = words(line).at(1);
  if (command != "render" && command != "batch" && command != "test") return line;
  return line + (contains(line, "fieldplay") ? " --set particles=20" : "") + " --size 32x18 --fps 2";
}

}  // namespace

TEST_CASE("the manual's commands work, and its links lead somewhere") {
  std::vector<Path> pages{project_path("README.md")};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(project_path("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  int commands = 0;
  for (const Path& path : pages) {
    const std::string page = read_text(path).text;
    const Workspace work;
    work.write("shader.frag", "void mainImage(out vec4 c, vec2 p) { c = vec4(p / iResolution.xy, 0, 1); }");
    work.write("presets/example.toml", blocks(read_text(project_path("docs/presets.md")).text, "toml").at(0));
    if (path.filename() == "writing-effects.md") {
      work.write("rings/effect.toml", blocks(page, "toml").at(0));
      work.write("rings/rings.frag", blocks(page, "glsl").at(0));
    }
    const std::string script = join(blocks(page, "sh"), "");
    for (const std::string_view line : split(trim(script), "\n")) {
      if (line.empty() || line == "scripts/test") continue;
      work.ok(made_quick(line));
      ++commands;
    }
    const auto links = split(page, "](");
    for (std::size_t i = 1; i < links.size(); ++i) {
      const std::string target(links[i].substr(0, links[i].find_first_of("#)")));
      if (!contains(target, "://")) CHECK_MESSAGE(std::filesystem::exists(path.parent_path() / target), target);
    }
  }
  CHECK(commands > 30);
}

TEST_CASE("the man page and the completions know every flag") {
  const Workspace work;
  for (const std::string kind : {"bash", "zsh", "fish"})
    CHECK(contains(work.ok("starfx manual " + kind), "encoder-option"));
  CHECK(contains(work.ok("starfx manual man"), "encoder\\-option"));
  work.write("try.sh", work.ok("starfx manual bash") +
                           "COMP_WORDS=(starfx render --preset cal) COMP_CWORD=3; _starfx starfx cal --preset; "
                           "echo ${COMPREPLY[@]}");
  CHECK(work.ok("bash try.sh") == "calm-drift\n");
}

}  // namespace starfx::test

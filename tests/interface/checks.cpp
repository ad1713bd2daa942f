#include "interface/checks.h"

namespace starfx::test {

Check all_of(std::vector<Check> checks) {
  return [checks = std::move(checks)](const Outcome& outcome) {
    for (const Check& check : checks) check(outcome);
  };
}

Check says(std::string text) {
  return [text = std::move(text)](const Outcome& outcome) {
    CHECK_MESSAGE(contains(outcome.result.out + outcome.result.err, text), text);
  };
}

Check refuses(std::string text) {
  return [text = std::move(text)](const Outcome& outcome) {
    CHECK(outcome.result.code == 2);
    CHECK_MESSAGE(contains(outcome.result.err, text), text);
  };
}

Check prints_nothing() {
  return [](const Outcome& outcome) { CHECK((outcome.result.out + outcome.result.err).empty()); };
}

Check json_has(std::string pointer, const Json& value) {
  return [pointer = std::move(pointer), expected = json_text(value)](const Outcome& outcome) {
    const Json printed = Json::parse(outcome.result.out, nullptr, false);
    const Json::json_pointer place(pointer);
    const Json found = printed.contains(place) ? printed[place] : Json();
    CHECK_MESSAGE(found == Json::parse(expected), pointer, " should be ", expected);
  };
}

Check file_has(Path file, std::string text) {
  return [file = std::move(file), text = std::move(text)](const Outcome& outcome) {
    CHECK_MESSAGE(contains(outcome.work.read(file), text), file.string(), " should hold ", text);
  };
}

Check folder_holds(Path folder, Strings names) {
  return [folder = std::move(folder), names = std::move(names)](const Outcome& outcome) {
    CHECK(join(outcome.work.files(folder), " ") == join(names, " "));
  };
}

Check picture_is(Path file, Color color) {
  return
      [file = std::move(file), color](const Outcome& outcome) { CHECK(pixel(outcome.work.image(file)) == color); };
}

void fail_at_frame(const Workspace& work, const std::string& line, const Path& frame) {
  std::filesystem::create_directories(work / frame);
  work.fails(line, 2, {frame.filename().string()});
  std::filesystem::remove(work / frame);
}

}  // namespace starfx::test

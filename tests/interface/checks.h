#pragma once

#include <functional>

#include "base/json.h"
#include "support/pixels.h"
#include "support/workspace.h"

// What the rows of this folder's tables can expect of a command. Rows share a process wherever they can, since
// starting one costs more than anything that it draws.
namespace starfx::test {

struct Outcome {
  const Workspace& work;
  Result result;
  Strings outputs;  ///< The rendered files, in order of frame.
  int column = 0;   ///< Of the picture: the one that shows this row's GLSL.
};

using Check = std::function<void(const Outcome&)>;

Check all_of(std::vector<Check> checks);

/// Mentions `text`, on stdout or stderr.
Check says(std::string text);
/// Exits 2, and mentions `text` on stderr.
Check refuses(std::string text);
Check prints_nothing();
/// Prints JSON that has `value` at a JSON pointer, such as "/outputs/0/name".
Check json_has(std::string pointer, const Json& value);

Check file_has(Path file, std::string text);
Check folder_holds(Path folder, Strings names);
/// The top left pixel of a picture.
Check picture_is(Path file, Color color);

/// Runs `line`, which must have --resume, until it fails to write `frame`, and so leaves an unfinished render.
void fail_at_frame(const Workspace& work, const std::string& line, const Path& frame);

}  // namespace starfx::test

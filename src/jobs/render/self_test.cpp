#include "jobs/render/self_test.h"

#include "base/error.h"
#include "jobs/render/engines.h"
#include "jobs/render/render_job.h"
#include "media/read/video_reader.h"
#include "os/temporary_folder.h"
#include "settings/preset.h"

namespace starfx {

std::string run_self_test(EngineChoice choice) {
  // At 3.6 s the ring's radius is a sixth of the width.
  const TemporaryFolder folder;
  Settings settings = read_preset(find_preset("ring"));
  settings.picture.size = {300, 200};
  settings.timing.time = 3.6;
  settings.output.path = folder.path() / "ring.mp4";
  const std::unique_ptr<Engine> engine = make_engine(choice);
  run_render(plan_render(settings), *engine, {});

  const Image image = read_image(settings.output.path);
  const auto level = [&](int x) { return image.row<std::uint8_t>(100)[4 * x]; };
  if (level(200) < 200 || level(175) > 20 || level(225) > 20)
    throw MachineError("{} drew the wrong picture", engine->description());
  return engine->description();
}

}  // namespace starfx

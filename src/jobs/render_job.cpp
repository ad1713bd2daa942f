#include "jobs/render_job.h"

#include "core/interrupt.h"
#include "jobs/frame_pipeline.h"

namespace starfx {
namespace {

constexpr int soundtrack_sample_rate = 48000;

}  // namespace

void run_render(const RenderPlan& plan, Engine& engine, const ProgressCallback& progress) {
  Renderer renderer(engine, plan.chain, plan.picture);
  const Path& audio = plan.settings.encoding.audio;
  const std::unique_ptr<Writer> writer =
      make_writer(plan.clip, audio.empty() ? nullptr : open_sound(audio, soundtrack_sample_rate));

  const std::size_t frame_bytes = plan.picture.size.area() * Image::pixel_bytes(plan.picture.precision);
  FramePipeline pipeline(*writer, frame_bytes, [&progress, done = std::int64_t{0}]() mutable { progress(++done); });
  for (std::int64_t frame = plan.clip.frames.first; frame <= plan.clip.frames.last(); ++frame) {
    pipeline.submit(frame, renderer.render(frame));
  }
  pipeline.drain();
  throw_if_interrupted();
  writer->finish();
}

}  // namespace starfx

#include "jobs/render/render_plan.h"

#include <cmath>

#include "base/error.h"
#include "jobs/render/effect_chain.h"
#include "jobs/render/fingerprint.h"
#include "settings/option_values.h"

namespace starfx {
namespace {

std::int64_t frames_in(double seconds, Rational fps) {
  const std::int64_t frames = std::llround(seconds * fps.value());
  if (frames > max_frame_number)
    throw InputError("{} s at {} fps is beyond the limit of {} frames", seconds, fps.text(), max_frame_number);
  return frames;
}

/// The frames that --start and --seconds describe.
FrameRange timed_range(const Settings& settings) {
  const double seconds = settings.seconds.value_or(default_seconds);
  const FrameRange range{frames_in(settings.start, settings.fps), frames_in(seconds, settings.fps)};
  if (range.count == 0) {
    throw InputError("--seconds {} holds no frame at {} fps; the least is {:.4g}", seconds, settings.fps.text(),
                     1 / settings.fps.value());
  }
  return range;
}

FrameRange choose_frames(const Settings& settings, bool is_still, Strings& notices) {
  if (settings.time) {
    const std::int64_t frame = frames_in(*settings.time, settings.fps);
    if (const double shown = frame_time(frame, settings.fps); std::abs(shown - *settings.time) > 0.0005) {
      notices.push_back(
          fmt::format("{} s falls between frames; rendering frame {}, at {:.3f} s", *settings.time, frame, shown));
    }
    return {frame, 1};
  }
  const FrameRange range = settings.frames ? *settings.frames : timed_range(settings);
  if (!is_still || range.count == 1) return range;
  // A still of a preset's clip is its first frame, but a flag that asks for more must not be ignored.
  if (settings.flags.contains("frames") || (settings.flags.contains("seconds") && !settings.loop)) {
    const Path& name = settings.output;
    throw InputError("{} holds one frame, and {} are asked for; for a sequence use -o {}_%04d{}", name.string(),
                     range.count, (name.parent_path() / name.stem()).string(), name.extension().string());
  }
  return {range.first, 1};
}

/// A loop is as long as the clip. --frames can pick from a loop whose length is given.
FrameRange choose_loop(const Settings& settings) {
  const bool frames_are_the_clip = !settings.seconds && settings.frames && settings.frames->count > 1;
  return frames_are_the_clip ? *settings.frames : timed_range(settings);
}

/// A preset's codec settings were meant for its own format, so they give way when a flag picks another.
EncodingRequest request_for(const Settings& settings, const std::string& extension) {
  const EncodingRequest& asked = settings.encoding;
  if (!settings.flags.contains("output")) return asked;
  EncodingRequest request = applicable_part(extension, asked);
  if (settings.flags.contains("codec")) request.codec = asked.codec;
  if (settings.flags.contains("crf")) request.crf = asked.crf;
  if (settings.flags.contains("depth")) request.depth = asked.depth;
  if (settings.flags.contains("audio")) request.audio = asked.audio;
  if (settings.flags.contains("encoder-option")) request.encoder_options = asked.encoder_options;
  return request;
}

Clip plan_clip(Settings& settings, Strings& notices) {
  if (settings.output.empty()) throw InputError("name the output, as in -o out.mp4");
  OutputName name(settings.output);
  settings.encoding = request_for(settings, name.extension());
  const Encoding encoding = choose_encoding(name.extension(), settings.encoding, settings.size);
  const Format& format = *encoding.format;
  if (!format.is_picture() && format.packaging != Packaging::webp) name = name.literal();
  settings.encoding.codec = format.name;
  settings.encoding.crf = encoding.crf;
  settings.encoding.depth = encoding.depth;

  if (const Size fitted = encoding.fitted(settings.size); fitted != settings.size) {
    notices.push_back(fmt::format("{} needs an even size; rendering {}x{} instead of {}x{}", encoding.pixel_format,
                                  fitted.width, fitted.height, settings.size.width, settings.size.height));
    settings.size = fitted;
  }
  const FrameRange frames = choose_frames(settings, format.is_picture() && !name.is_sequence(), notices);
  const bool can_be_divided = encoding.is_movie() || name.is_sequence();
  if (settings.shard && !can_be_divided)
    throw InputError("--shard needs a sequence, or an MP4, MOV, MKV or WebM to merge later");
  if (settings.resume && !format.is_picture() && !(can_be_divided && name.is_plain_file())) {
    throw InputError("--resume needs a sequence, or an MP4, MOV, MKV or WebM file");
  }
  if (settings.shard && settings.shard->count > frames.count) {
    throw InputError("{} frames cannot fill {} shards; use --shard I/{} or fewer", frames.count,
                     settings.shard->count, frames.count);
  }
  return {
      name,           encoding, settings.size,  settings.fps, settings.shard.value_or(Shard{}).of(frames), frames,
      settings.shard, "",       settings.resume};
}

/// A simulation that never forgets is started late, as if the shader had been opened then.
void shorten_warm_up(std::vector<Effect>& chain, const RenderSettings& picture, std::int64_t start_frame) {
  const std::vector<PassGraph> graphs = graph_chain(chain, picture);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (graphs[i].memory() != PassGraph::unbounded) continue;
    chain[i].first_step = std::max(chain[i].first_step, graphs[i].timeline().step_at({start_frame}));
  }
}

void refuse_to_overwrite_inputs(const Settings& settings, const std::vector<Effect>& chain, const Clip& clip) {
  std::vector<Path> inputs{settings.encoding.audio};
  for (const Effect& effect : chain) {
    inputs.insert(inputs.end(), effect.files.begin(), effect.files.end());
    for (const Channel& channel : effect.channels)
      std::ranges::copy(files_of(channel.media), std::back_inserter(inputs));
  }
  for (const Path& input : inputs) {
    if (clip.name.writes_to(input, clip.frames))
      throw InputError("{} is both an input and the output", input.string());
  }
}

}  // namespace

RenderPlan plan_render(Settings settings) {
  Strings notices;
  std::vector<Effect> chain = load_chain(settings);
  if (!chain.front().stands_alone()) {
    throw InputError("{} works on another effect's picture; use it with --post", chain.front().name);
  }
  Clip clip = plan_clip(settings, notices);
  clip.job = fingerprint(settings, chain);
  refuse_to_overwrite_inputs(settings, chain, clip);
  if (clip.encoding.format->packaging == Packaging::sound && chain.front().sound.empty()) {
    throw InputError("{} has no sound pass, so there is nothing to put in a .wav file", chain.front().name);
  }
  for (const Effect& effect : chain) notices.insert(notices.end(), effect.notices.begin(), effect.notices.end());
  if (settings.shutter > 0 && settings.samples == 1)
    notices.emplace_back("--shutter blurs nothing with one sample; add --samples 8 or more");

  const RenderSettings picture{.size = settings.size,
                               .fps = settings.fps,
                               .seed = settings.seed,
                               .loop = settings.loop ? std::optional(choose_loop(settings)) : std::nullopt,
                               .samples = settings.samples,
                               .shutter = settings.shutter,
                               .tile = settings.tile,
                               .precision = clip.encoding.precision(),
                               .transparent = clip.encoding.alpha,
                               .keep_highlights = clip.encoding.format->color == ColorModel::linear};
  shorten_warm_up(chain, picture, settings.warm_up ? clip.frames.first - *settings.warm_up : -max_frame_number);
  if (const auto reason = why_loop_is_inexact(chain, picture))
    notices.push_back(*reason + ", so the loop closes with a cross-fade");
  return {std::move(settings), std::move(chain), picture, clip, std::move(notices)};
}

}  // namespace starfx

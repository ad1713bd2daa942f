#include "jobs/regression/regression.h"

#include <set>

#include "base/choices.h"
#include "base/version.h"
#include "jobs/render/engines.h"
#include "jobs/render/fingerprint.h"
#include "jobs/render/render_plan.h"
#include "media/read/video_reader.h"
#include "media/write/png.h"
#include "os/atomic_file.h"
#include "os/isolation.h"
#include "settings/tolerance_options.h"

namespace starfx {
namespace {

constexpr int reference_format_version = 1;
constexpr int default_test_side = 320;

std::string reference_name(const std::string& name, std::int64_t frame) {
  return fmt::format("{}-{:04}.png", name, frame);
}

/// The preset's own picture, small and as floats, in which a NaN can be seen.
RenderPlan plan_test(const WorkItem& item, const RegressionRun& run) {
  Settings settings = item.settings(run.flags);
  apply_tolerance_options(settings.test.tolerance, run.tolerance_flags);
  if (!settings.flags.contains("size")) {
    const double shrink =
        std::min(1.0, 1.0 * default_test_side / std::max(settings.size.width, settings.size.height));
    const auto side = [&](int length) { return std::max(1, static_cast<int>(std::lround(length * shrink))); };
    settings.size = settings.test.size.value_or(Size{side(settings.size.width), side(settings.size.height)});
  }
  settings.output = "%d.png";
  settings.encoding = {.alpha = settings.encoding.alpha};
  settings.shard.reset();
  RenderPlan plan = plan_render(std::move(settings));
  plan.picture.precision = SampleType::f32;
  plan.picture.keep_non_finite = true;
  return plan;
}

std::set<std::int64_t> chosen_frames(const RenderPlan& plan) {
  const Settings& settings = plan.settings;
  const FrameRange clip = plan.clip.frames;
  const bool flags_choose = std::ranges::any_of(std::array{"frames", "time", "seconds", "start"},
                                                [&](const char* flag) { return settings.flags.contains(flag); });
  if (!settings.test.frames.empty() && !flags_choose)
    return {settings.test.frames.begin(), settings.test.frames.end()};
  std::set<std::int64_t> frames{clip.first, clip.first + clip.count / 2, clip.last()};
  for (std::int64_t frame = clip.first; settings.frames && frame <= clip.last(); ++frame) frames.insert(frame);
  return frames;
}

/// How the reference was made, where that differs from now.
Strings differences_in_making(const Path& reference, const Json& now) {
  const Json then = Json::parse(read_png_note(reference), nullptr, false);
  if (!then.is_object() || !then.contains("settings") || !then["settings"].is_array())
    return {"the reference does not record how it was made"};
  Strings notes;
  for (const char* key : {"starfx", "engine", "driver"}) {
    if (const Json old = then.value(key, Json()); old != now[key])
      notes.push_back(
          fmt::format("the reference's {} was {}, and now it is {}", key, json_text(old), json_text(now[key])));
  }
  if (then.value("content", Json()) != now["content"])
    notes.emplace_back("the shaders or media have changed since the reference was made");
  const auto only_in = [](const Json& one, const Json& other) {
    Strings lines;
    for (const Json& line : one) {
      if (line.is_string() && std::find(other.begin(), other.end(), line) == other.end())
        lines.push_back(line.get<std::string>().substr(0, 100));
    }
    return lines.empty() ? "nothing more" : join(lines, ", ");
  };
  if (then["settings"] != now["settings"]) {
    notes.push_back(fmt::format("the settings differ: the reference had {}; now {}",
                                only_in(then["settings"], now["settings"]),
                                only_in(now["settings"], then["settings"])));
  }
  return notes;
}

class ItemTest {
 public:
  ItemTest(const WorkItem& item, const RegressionRun& run) : item_(item), run_(run), plan_(plan_test(item, run)) {}

  std::vector<Verdict> run() {
    const std::unique_ptr<Engine> engine = make_engine(plan_.settings);
    Renderer renderer(*engine, plan_.chain, plan_.picture);
    // Which frames are tested says nothing about how one of them looks.
    Settings recorded = plan_.settings;
    recorded.frames.reset();
    recorded.time.reset();
    making_ = {{"version", reference_format_version},
               {"starfx", version()},
               {"engine", engine_names[static_cast<std::size_t>(plan_.settings.engine)]},
               {"driver", engine->description()},
               {"content", content_digest(plan_.chain)},
               {"settings", deciding_settings(recorded, plan_.chain)}};
    std::vector<Verdict> verdicts;
    for (const std::int64_t frame : chosen_frames(plan_)) verdicts.push_back(judge(frame, renderer.render(frame)));
    return verdicts;
  }

 private:
  Verdict judge(std::int64_t frame, const Image& drawn) const {
    const Tolerance& tolerance = plan_.settings.test.tolerance;
    const Path path = run_.references / reference_name(item_.name, frame);
    const Image result = quantised(drawn, plan_.picture.transparent);
    Verdict verdict{.name = item_.name, .frame = frame};
    std::optional<Image> reference;
    Comparison comparison;
    if (run_.update) {
      write_file(path, encode_png(result, plan_.picture.transparent, json_text(making_, -1)));
      verdict.status = "updated";
    } else if (!file_exists(path)) {
      verdict.fail(fmt::format("the reference {} is missing; --update writes it", path.string()));
    } else {
      reference = read_image(path);
      comparison = compare_images(*reference, result, tolerance);
      verdict.take(comparison);
      verdict.notes = differences_in_making(path, making_);
    }
    verdict.look_for_nan(drawn, tolerance);
    if (run_.keeps_pictures) verdict.attach_pictures(reference ? &*reference : nullptr, result, comparison);
    return verdict;
  }

  const WorkItem& item_;
  const RegressionRun& run_;
  RenderPlan plan_;
  Json making_;
};

/// The frames of an item that failed to render, or that another shard has, are not known here and are left alone.
Strings find_stale(const RegressionRun& run, const std::vector<Verdict>& verdicts) {
  Strings stale;
  if (!folder_exists(run.references)) return stale;
  for (const auto& entry : std::filesystem::directory_iterator(run.references)) {
    const std::string file = entry.path().filename().string();
    const std::string name = file.substr(0, file.rfind('-'));
    const Verdict* judged = find_named(verdicts, name);
    const bool is_unknown = find_named(run.items, name) && (!judged || judged->status == "error");
    const bool is_used = std::ranges::any_of(
        verdicts, [&](const Verdict& verdict) { return reference_name(verdict.name, verdict.frame) == file; });
    if (entry.path().extension() == ".png" && !is_unknown && !is_used) stale.push_back(entry.path().string());
  }
  std::ranges::sort(stale);
  return stale;
}

}  // namespace

Verdicts run_regression(const RegressionRun& run, const std::function<void(const Verdict&)>& announce) {
  prepare_for_items();
  Verdicts verdicts;
  for (const WorkItem& item : items_of_shard(run.items, run.shard)) {
    std::vector<Verdict> judged;
    const std::optional<Failure> failure = failure_of_work([&] {
      const auto work = [&] { return json_text(Json(nlohmann::json(ItemTest(item, run).run()))); };
      judged = nlohmann::json::parse(run_isolated(work, item.settings(run.flags).timeout));
    });
    if (failure) {
      judged = {{.name = item.name, .status = "error", .faults = {failure->message}}};
      verdicts.error_code = std::max(verdicts.error_code, failure->exit_code);
    }
    for (Verdict& verdict : judged) {
      verdict.name = item.name;  // JSON may have replaced bytes of it.
      announce(verdicts.all.emplace_back(std::move(verdict)));
    }
  }
  verdicts.stale = find_stale(run, verdicts.all);
  return verdicts;
}

}  // namespace starfx

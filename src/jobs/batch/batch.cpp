#include "jobs/batch/batch.h"

#include "base/error.h"
#include "jobs/render/engines.h"
#include "jobs/render/render_job.h"
#include "media/write/png.h"
#include "os/atomic_file.h"
#include "os/isolation.h"

namespace starfx {
namespace {

constexpr int thumbnail_width = 480;

/// The preset's own format, or else a PNG for one frame and an MP4 for more. A sequence gets a folder.
Path output_for(const WorkItem& item, const Settings& settings, const Batch& batch) {
  const bool is_one_frame = settings.time || (settings.frames && settings.frames->count == 1);
  const OutputName own(settings.output);
  std::string extension = batch.extension.empty() ? own.extension() : batch.extension;
  if (extension.empty()) extension = is_one_frame ? "png" : (settings.encoding.alpha ? "webm" : "mp4");
  const bool is_picture = choose_encoding(extension, {}, settings.size).format->is_picture();
  const bool is_own_still = batch.extension.empty() && !own.is_sequence() && !settings.flags.contains("seconds") &&
                            !settings.flags.contains("frames");
  if (is_picture && !is_one_frame && !is_own_still) return Path(item.name) / ("%04d." + extension);
  // A name such as "a##" must not be taken for a sequence's.
  const Path file = item.name + "." + extension;
  return OutputName(file).is_sequence() && (is_picture || extension == "webp")
             ? Path(replace_all(replace_all(file.string(), "#", "_"), "%", "_"))
             : file;
}

RenderPlan plan_item(const WorkItem& item, const Batch& batch) {
  Settings settings = item.settings(batch.flags);
  settings.output = batch.folder / output_for(item, settings, batch);
  if (!batch.extension.empty() || settings.flags.contains("time") || settings.flags.contains("frames"))
    settings.flags.insert("output");
  settings.shard.reset();
  return plan_render(std::move(settings));
}

ManifestEntry describe(const WorkItem& item, const Batch& batch) {
  const RenderPlan plan = plan_item(item, batch);
  const Clip& clip = plan.clip;
  return {.description = plan.settings.description,
          .output = output_for(item, item.settings(batch.flags), batch).string(),
          .thumbnail = fmt::format("thumbnails/{}.png", item.name),
          .fingerprint = clip.job,
          .width = clip.size.width,
          .height = clip.size.height,
          .first_frame = clip.frames.first,
          .frames = clip.frames.count};
}

/// -1 if any of its files is missing.
std::int64_t bytes_on_disk(const ManifestEntry& entry, const Path& folder) {
  const bool is_sequence = Path(entry.output).has_parent_path();
  const OutputName name(folder / entry.output);
  std::int64_t total = 0;
  for (std::int64_t i = 0; i < (is_sequence ? entry.frames : 1); ++i) {
    std::error_code error;
    total += static_cast<std::int64_t>(
        std::filesystem::file_size(is_sequence ? name.for_frame(entry.first_frame + i) : name.path(), error));
    if (error) return -1;
  }
  return total;
}

void render_item(const WorkItem& item, const ManifestEntry& entry, const Batch& batch) {
  const RenderPlan plan = plan_item(item, batch);
  const auto notice = [&](const std::string& text) { batch.notice(fmt::format("{}: {}", item.name, text)); };
  std::ranges::for_each(plan.notices, notice);
  std::string thumbnail;
  const auto drawn = [&](std::int64_t frame, const Image& image) {
    if (thumbnail.empty() || frame == entry.first_frame + entry.frames / 2)
      thumbnail =
          encode_png(shrunk(quantised(image, plan.picture.transparent), thumbnail_width), plan.picture.transparent);
  };
  run_render(plan, *make_engine(plan.settings), {.notice = notice, .advice = notice, .drawn = drawn});
  if (!thumbnail.empty()) write_file(batch.folder / entry.thumbnail, thumbnail);
}

void record(const std::optional<Failure>& failure, ManifestEntry& entry, BatchOutcome& outcome) {
  if (!failure) return;
  entry = {.name = entry.name, .status = "failed", .error = failure->message};
  outcome.exit_code = std::max(outcome.exit_code, failure->exit_code);
}

BatchOutcome check_all(const std::vector<WorkItem>& items, const Batch& batch) {
  BatchOutcome outcome;
  Strings mistakes;
  for (const WorkItem& item : items) {
    ManifestEntry& entry = outcome.entries.emplace_back();
    const std::optional<Failure> failure = failure_of_work([&] {
      entry = nlohmann::json::parse(
          run_isolated([&] { return json_text(Json(nlohmann::json(describe(item, batch)))); }));
    });
    entry.name = item.name;
    if (failure && failure->is_in_settings)
      mistakes.push_back(contains(failure->message, item.source) ? failure->message
                                                                 : item.source + ": " + failure->message);
    record(failure, entry, outcome);
  }
  if (!mistakes.empty())
    throw InputError("nothing was rendered, because of these presets:\n{}", join(mistakes, "\n"));
  return outcome;
}

}  // namespace

BatchOutcome run_batch(const Batch& batch) {
  prepare_for_items();
  const std::vector<WorkItem> items = items_of_shard(batch.items, batch.shard);
  BatchOutcome outcome = check_all(items, batch);
  const Manifest earlier = read_manifests(batch.folder);
  Manifest own;
  for (const auto& [name, entry] : earlier) {
    if (!batch.shard || std::ranges::count(items, name, &WorkItem::name) > 0) own[name] = entry;
  }
  std::erase_if(own, [&](const auto& pair) { return bytes_on_disk(pair.second, batch.folder) < 0; });

  for (std::size_t i = 0; i < items.size(); ++i) {
    ManifestEntry& entry = outcome.entries[i];
    const auto last = own.find(entry.name);
    const bool is_current = last != own.end() && last->second.fingerprint == entry.fingerprint &&
                            last->second.bytes == bytes_on_disk(entry, batch.folder);
    if (entry.status.empty()) entry.status = is_current && !batch.force ? "skipped" : "rendered";
    if (entry.status == "rendered") {
      // Were this run killed now, the old entry must not vouch for a half-replaced output.
      if (own.erase(entry.name) > 0) write_manifest(batch.folder, own, batch.shard);
      const auto work = [&] { return render_item(items[i], entry, batch), std::string(); };
      record(failure_of_work([&] { run_isolated(work, items[i].settings(batch.flags).timeout); }), entry, outcome);
    }
    if (entry.status != "failed") entry.bytes = bytes_on_disk(entry, batch.folder);
    own[entry.name] = entry;
    if (entry.status != "skipped") write_manifest(batch.folder, own, batch.shard);
    batch.announce(entry);
  }
  write_manifest(batch.folder, own, batch.shard);
  write_file(batch.folder / "index.html", gallery_html(batch.shard ? read_manifests(batch.folder) : own));
  return outcome;
}

}  // namespace starfx

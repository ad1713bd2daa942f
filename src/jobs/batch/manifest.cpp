#include "jobs/batch/manifest.h"

#include "base/error.h"
#include "base/text.h"
#include "base/version.h"
#include "jobs/report/markup.h"
#include "media/write/output_name.h"
#include "os/atomic_file.h"

namespace starfx {
namespace {

constexpr int manifest_version = 1;

void read_manifest(const Path& path, Manifest& manifest) {
  try {
    const nlohmann::json json = nlohmann::json::parse(read_text(path).text);
    if (json.at("version") > manifest_version)
      throw InputError("{} was written by a later starfx; upgrade, or use another --out-dir", path.string());
    for (const nlohmann::json& entry : json.at("outputs")) manifest[entry.at("name")] = entry;
  } catch (const nlohmann::json::exception& error) {
    throw InputError("{} is not a manifest that starfx can read; remove it to render everything again ({})",
                     path.string(), error.what());
  }
}

std::string card(const ManifestEntry& entry) {
  const std::string heading = escaped(entry.name);
  if (entry.status == "failed") {
    return fmt::format(
        "<article class=\"failed\">\n<h2><span class=\"status\">failed</span>{}</h2>\n<pre>{}</pre>\n</article>\n",
        heading, escaped(entry.error));
  }
  const OutputName output(entry.output);
  const std::string link =
      url_of(output.is_sequence() && output.path().has_parent_path() ? output.for_frame(entry.first_frame)
                                                                     : output.path());
  const std::string thumbnail = url_of(entry.thumbnail);
  const std::string picture =
      output.extension() == "mp4" || output.extension() == "webm"
          ? fmt::format(R"(<video src="{}" poster="{}" controls loop preload="none"></video>)", link, thumbnail)
          : fmt::format(R"(<a href="{}"><img alt="" src="{}"></a>)", link, thumbnail);
  return fmt::format(
      "<article>\n{}\n<h2><a href=\"{}\">{}</a></h2>\n<p>{}</p>\n<p class=\"quiet\">{}x{}, {} frame{}, {:.2f} "
      "MB</p>\n</article>\n",
      picture, link, heading, escaped(entry.description), entry.width, entry.height, entry.frames,
      entry.frames == 1 ? "" : "s", static_cast<double>(entry.bytes) / 1e6);
}

}  // namespace

Manifest read_manifests(const Path& folder) {
  std::multimap<std::filesystem::file_time_type, Path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name == "manifest.json" ||
        (name.starts_with("manifest-") && contains(name, "-of-") && name.ends_with(".json")))
      files.emplace(entry.last_write_time(), entry.path());
  }
  Manifest manifest;
  for (const auto& [time, path] : files) read_manifest(path, manifest);
  return manifest;
}

void write_manifest(const Path& folder, const Manifest& manifest, std::optional<Shard> shard) {
  Json outputs = Json::array();
  for (const auto& [name, entry] : manifest) outputs.push_back(Json(nlohmann::json(entry)));
  const std::string name =
      shard ? fmt::format("manifest-{}-of-{}.json", shard->index, shard->count) : "manifest.json";
  write_file(folder / name,
             json_text({{"version", manifest_version}, {"starfx", version()}, {"outputs", outputs}}) + "\n");
}

std::string gallery_html(const Manifest& manifest) {
  std::string cards;
  for (const auto& [name, entry] : manifest) cards += card(entry);
  return html_page("starfx gallery", fmt::format("<div class=\"grid\">\n{}</div>\n", cards));
}

}  // namespace starfx

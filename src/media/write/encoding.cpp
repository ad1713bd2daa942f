#include "media/write/encoding.h"

#include <algorithm>
#include <functional>

#include "base/choices.h"
#include "media/libav.h"

namespace starfx {
namespace {

using Rows = std::vector<const Format*>;
using Test = std::function<bool(const Format&)>;

void add_once(Strings& list, std::string text) {
  if (std::ranges::find(list, text) == list.end()) list.push_back(std::move(text));
}

Rows rows_for(std::string_view extension) {
  Rows rows;
  Strings known;
  for (const Format& format : formats()) {
    if (std::ranges::count(format.extensions, extension) > 0) rows.push_back(&format);
    for (const std::string& each : format.extensions) add_once(known, "." + each);
  }
  if (extension.empty())
    throw InputError("the output's name needs an extension, which picks the format: {}", join(known, ", "));
  if (rows.empty()) throw unknown_name("extension", fmt::format(".{}", extension), known);
  return rows;
}

/// How a user would ask for each format that passes `test`.
std::string formats_that(const Test& test) {
  Strings ways;
  for (const Format& format : formats()) {
    if (!test(format) || format.packaging == Packaging::sound) continue;
    const std::string& extension = format.extensions.front();
    const bool is_default = rows_for(extension).front()->name == format.name;
    add_once(ways, is_default ? "." + extension : fmt::format(".{} with --codec {}", extension, format.name));
  }
  return ways.empty() ? "no format can" : "these can: " + join(ways, ", ");
}

std::string codec_name(const std::string& given) {
  const std::map<std::string, std::string> aliases{{"avc", "h264"},
                                                   {"x264", "h264"},
                                                   {"libx264", "h264"},
                                                   {"h.264", "h264"},
                                                   {"hevc", "h265"},
                                                   {"x265", "h265"},
                                                   {"libx265", "h265"},
                                                   {"h.265", "h265"},
                                                   {"libvpx-vp9", "vp9"},
                                                   {"prores-422", "prores422"},
                                                   {"prores-4444", "prores4444"}};
  return aliases.contains(given) ? aliases.at(given) : given;
}

/// "prores" stands for both of its kinds.
bool is_codec(const Format& format, const std::string& codec) {
  return codec.empty() || format.name == codec_name(codec) || (codec == "prores" && format.name.starts_with(codec));
}

const PixelLayout* find_layout(const Format& format, const EncodingRequest& request) {
  const auto found = std::ranges::find_if(format.layouts, [&](const PixelLayout& layout) {
    return layout.depth == request.depth.value_or(layout.depth) && !(request.alpha && layout.transparent.empty());
  });
  return found == format.layouts.end() ? nullptr : &*found;
}

const Format& choose_format(std::string_view extension, const EncodingRequest& request, Size size) {
  Rows rows = rows_for(extension);
  std::string subject = fmt::format(".{}", extension);
  const auto require = [&](const std::string& what, const Test& test) {
    std::erase_if(rows, [&](const Format* format) { return !test(*format); });
    if (rows.empty()) throw InputError("{} cannot hold {}; {}", subject, what, formats_that(test));
  };

  const Test has_codec = [&](const Format& format) { return is_codec(format, request.codec); };
  if (std::ranges::none_of(formats(), has_codec)) {
    Strings names;
    for (const Format& format : formats()) add_once(names, std::string(format.name));
    throw unknown_name("codec", request.codec, names);
  }
  require(request.codec, has_codec);
  if (!request.codec.empty()) subject = fmt::format("{} in {}", request.codec, subject);

  const std::string depth = request.depth ? fmt::format("{}-bit ", *request.depth) : "";
  require(depth + (request.alpha ? "transparency" : "colour"),
          [&](const Format& format) { return find_layout(format, request) != nullptr; });
  if (!request.audio.empty()) require("sound", [](const Format& format) { return !format.audio_encoder.empty(); });
  // Falling back on another codec to suit the size or the machine would surprise.
  const std::string_view codec = rows.front()->name;
  std::erase_if(rows, [&](const Format* format) { return format->name != codec; });
  require(fmt::format("a {}x{} frame", size.width, size.height),
          [&](const Format& format) { return std::min(size.width, size.height) >= format.least_side; });

  const auto usable = std::ranges::find_if(rows, [](const Format* format) { return has_encoder(*format); });
  if (usable == rows.end())
    throw MachineError("this build of libavcodec has no {} encoder, which {} needs", rows.front()->encoder, codec);
  return **usable;
}

/// Matroska has no way to hide the samples that an AAC encoder puts before the sound.
std::string audio_encoder_for(const Format& format, std::string_view extension) {
  if (extension == "webm") return "libopus";
  return std::string(extension == "mkv" ? "flac" : format.audio_encoder);
}

void apply_quality(Encoding& encoding, std::optional<double> crf) {
  const std::optional<QualityScale>& quality = encoding.format->quality;
  if (!quality) {
    if (!crf) return;
    throw InputError("{} takes no --crf; {}", encoding.format->name,
                     formats_that([](const Format& format) { return format.quality.has_value(); }));
  }
  encoding.crf = in_context(fmt::format("--crf for {}", encoding.format->name), [&] {
    return parse_number(fmt::format("{}", crf.value_or(quality->default_crf)), quality->best, quality->worst);
  });
  encoding.options[std::string(quality->option)] =
      fmt::format("{}", quality->offset + quality->scale * *encoding.crf);
}

}  // namespace

Size Encoding::fitted(Size size) const {
  const AVPixFmtDescriptor* layout = av_pix_fmt_desc_get(av_get_pix_fmt(pixel_format.c_str()));
  return {size.width + (layout->log2_chroma_w ? size.width % 2 : 0),
          size.height + (layout->log2_chroma_h ? size.height % 2 : 0)};
}

std::string libav_version() { return av_version_info(); }

bool has_encoder(const Format& format) {
  return format.encoder.empty() || avcodec_find_encoder_by_name(std::string(format.encoder).c_str()) != nullptr;
}

Encoding choose_encoding(std::string_view extension, const EncodingRequest& request, Size size) {
  const Format& format = choose_format(extension, request, size);
  const PixelLayout& layout = *find_layout(format, request);
  Encoding encoding{.format = &format,
                    .extension = std::string(extension),
                    .depth = layout.depth,
                    .alpha = request.alpha,
                    .dither = request.dither,
                    .pixel_format = std::string(request.alpha ? layout.transparent : layout.opaque),
                    .options = format.options,
                    .audio_encoder = audio_encoder_for(format, extension)};
  encoding.options.insert(layout.options.begin(), layout.options.end());
  apply_quality(encoding, request.crf);
  for (const auto& [key, value] : request.encoder_options) {
    std::string& current = encoding.options[key];
    const bool adds_to_ours = !current.empty() && key.ends_with("-params");
    current = adds_to_ours ? fmt::format("{}:{}", current, value) : value;
  }
  return encoding;
}

EncodingRequest applicable_part(std::string_view extension, EncodingRequest request) {
  const Rows rows = rows_for(extension);
  const auto match =
      std::ranges::find_if(rows, [&](const Format* format) { return is_codec(*format, request.codec); });
  const Format& format = match == rows.end() ? *rows.front() : **match;
  if (match == rows.end()) request = {.alpha = request.alpha, .dither = request.dither, .audio = request.audio};
  if (!format.quality) request.crf.reset();
  if (format.is_picture() && request.codec.empty()) request.encoder_options.clear();
  if (format.audio_encoder.empty()) request.audio.clear();
  return request;
}

}  // namespace starfx

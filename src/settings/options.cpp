#include "settings/options.h"

#include <algorithm>

#include "base/choices.h"
#include "settings/option_values.h"

namespace starfx {
namespace {

using Kind = Option::Kind;
using Text = const std::string&;
using Folder = const Path&;

constexpr double max_seconds = 1e7;

template <class T>
Strings written(const T& value) {
  return {fmt::format("{}", value)};
}
template <class T>
Strings written(const std::optional<T>& value) {
  return value ? written(*value) : Strings{};
}
Strings written(const std::string& text) { return text.empty() ? Strings{} : Strings{text}; }
Strings written(const Path& path, Folder folder) {
  return written(path.empty() || path == "-" ? path.string() : relative_to(folder, path));
}

int parse_int(Text text, int min, int max) { return static_cast<int>(parse_integer(text, min, max)); }

Path parse_path(Text text, Folder folder) {
  if (text.empty()) throw InputError("the name is empty");
  return text == "-" ? Path(text) : folder / text;
}

std::string parse_effect(Text text, Folder folder) {
  return is_effect_path(text) ? parse_path(text, folder).string() : text;
}

std::string effect_text(Text effect, Folder folder) {
  if (!is_effect_path(effect)) return effect;
  const std::string path = relative_to(folder, effect);
  return is_effect_path(path) ? path : fmt::format("./{}", path);
}

std::vector<Option> picture_options() {
  constexpr std::string_view group = "Picture";
  return {
      {"effect", "EFFECT", group, "A built-in's name, an effect folder, a shader file or a Field Play link",
       [](Settings& s, Text text, Folder folder) { s.effect = parse_effect(text, folder); },
       [](const Settings& s, Folder folder) { return written(effect_text(s.effect, folder)); }},
      {"set", "NAME=VALUE", group, "Set a parameter; POST.NAME=VALUE for a post effect's",
       [](Settings& s, Text text, Folder folder) {
         const auto [name, value] = parse_pair(text, "NAME=VALUE");
         s.assignments.push_back({name, {.text = value, .folder = folder}, "--set"});
       },
       [](const Settings&, Folder) { return Strings{}; }, Kind::list},
      {"post", "EFFECT", group, "Post-process the picture; repeat to chain",
       [](Settings& s, Text text, Folder folder) { s.posts.push_back(parse_effect(text, folder)); },
       [](const Settings& s, Folder folder) {
         Strings texts;
         for (Text post : s.posts) texts.push_back(effect_text(post, folder));
         return texts;
       },
       Kind::chain},
      {"channel", "N=FILE", group, "An input image, video or sound; may end in ,filter=F,wrap=W,flip=B,type=T",
       [](Settings& s, Text text, Folder folder) { s.channels.push_back(parse_channel(text, folder)); },
       [](const Settings& s, Folder folder) {
         Strings texts;
         for (const ChannelSetting& channel : s.channels) texts.push_back(channel_text(channel, folder));
         return texts;
       },
       Kind::list},
      {"seed", "N", group, "Vary the effect's randomness [0]",
       [](Settings& s, Text text, Folder) {
         s.seed = static_cast<std::uint32_t>(parse_integer(text, 0, UINT32_MAX));
       },
       [](const Settings& s, Folder) { return written(s.seed); }},
      {"size", "WxH", group, "Frame size, or 720p, 1080p, 4k... [1920x1080]",
       [](Settings& s, Text text, Folder) { s.size = parse_size(text); },
       [](const Settings& s, Folder) { return written(fmt::format("{}x{}", s.size.width, s.size.height)); }},
      {"samples", "N", group, "Samples a pixel, averaged in linear light [1]",
       [](Settings& s, Text text, Folder) { s.samples = parse_int(text, 1, 4096); },
       [](const Settings& s, Folder) { return written(s.samples); }},
      {"shutter", "F", group, "Motion blur: the part of the frame interval that the samples span [0]",
       [](Settings& s, Text text, Folder) { s.shutter = parse_number(text, 0, 1); },
       [](const Settings& s, Folder) { return written(s.shutter); }},
      {"tile", "N", group, "Draw in tiles of N x N pixels [when the frame needs it]",
       [](Settings& s, Text text, Folder) { s.tile = parse_int(text, 1, max_frame_side); },
       [](const Settings& s, Folder) { return s.tile ? written(s.tile) : Strings{}; }},
  };
}

Path parse_folder(Text text, Folder folder) {
  Path path = parse_path(text, folder);
  if (!folder_exists(path)) throw InputError("there is no folder {}", path.string());
  return path;
}

Strings written(const std::vector<Path>& paths, Folder folder) {
  Strings texts;
  for (const Path& path : paths) texts.push_back(relative_to(folder, path));
  return texts;
}

std::vector<Option> shader_options() {
  constexpr std::string_view group = "Shader files";
  return {
      {"dialect", "NAME", group, "shadertoy, isf, glslviewer, twigl, sandbox or glsl [by content]",
       [](Settings& s, Text text, Folder) { s.dialect = lower_case(text); },
       [](const Settings& s, Folder) { return written(s.dialect); }},
      {"include", "DIR", group, "Search this folder for #include files",
       [](Settings& s, Text text, Folder folder) { s.include_folders.push_back(parse_folder(text, folder)); },
       [](const Settings& s, Folder folder) { return written(s.include_folders, folder); }, Kind::list, "-I"},
      {"define", "NAME[=VALUE]", group, "Define a macro",
       [](Settings& s, Text text, Folder) {
         if (!is_identifier(trim(text.substr(0, text.find_first_of("=(")))) || contains(text, "\n"))
           throw InputError("'{}' is not NAME or NAME=VALUE", text);
         s.defines.push_back(text);
       },
       [](const Settings& s, Folder) { return s.defines; }, Kind::list, "-D"},
      {"media", "DIR", group, "The folder that holds Shadertoy's stock media",
       [](Settings& s, Text text, Folder folder) { s.media_folder = parse_folder(text, folder); },
       [](const Settings& s, Folder folder) { return written(s.media_folder, folder); }},
      {"allow", "DIR", group, "Let shaders read files in this folder too",
       [](Settings& s, Text text, Folder folder) { s.allowed_folders.push_back(parse_folder(text, folder)); },
       [](const Settings& s, Folder folder) { return written(s.allowed_folders, folder); }, Kind::list},
  };
}

std::vector<Option> time_options() {
  constexpr std::string_view group = "Time";
  return {
      {"fps", "RATE", group, "Frames a second: 30, 29.97 or 30000/1001 [30]",
       [](Settings& s, Text text, Folder) { s.fps = parse_fps(text); },
       [](const Settings& s, Folder) { return written(s.fps.text()); }},
      {"seconds", "S", group, "Length of the clip [10]",
       [](Settings& s, Text text, Folder) { s.seconds = parse_number(text, 0, max_seconds); },
       [](const Settings& s, Folder) { return written(s.seconds); }},
      {"start", "T", group, "Time at which the clip starts [0]",
       [](Settings& s, Text text, Folder) { s.start = parse_number(text, 0, max_seconds); },
       [](const Settings& s, Folder) { return s.start != 0 ? written(s.start) : Strings{}; }},
      {"frames", "A..B", group, "These frames, counted from 0, or the one frame N",
       [](Settings& s, Text text, Folder) { s.frames = parse_frames(text); },
       [](const Settings& s, Folder) {
         return s.frames ? written(fmt::format("{}..{}", s.frames->first, s.frames->last())) : Strings{};
       }},
      {"time", "T", group, "The one frame at T seconds",
       [](Settings& s, Text text, Folder) { s.time = parse_number(text, 0, max_seconds); },
       [](const Settings& s, Folder) { return written(s.time); }},
      {"warm-up", "N", group, "Start a shader with feedback only N frames before the first one [at frame 0]",
       [](Settings& s, Text text, Folder) { s.warm_up = parse_integer(text, 0, max_frame_number); },
       [](const Settings& s, Folder) { return written(s.warm_up); }},
      {"loop", "", group, "Make the clip's end meet its start",
       [](Settings& s, Text text, Folder) { s.loop = parse_bool(text); },
       [](const Settings& s, Folder) { return written(s.loop); }, Kind::flag},
  };
}

std::vector<Option> output_options() {
  constexpr std::string_view group = "Output";
  return {
      {"output", "OUT", group, "Format by extension; f_%04d.png or f_####.png is a sequence; - is Y4M on stdout",
       [](Settings& s, Text text, Folder folder) { s.output = parse_path(text, folder); },
       [](const Settings& s, Folder folder) { return written(s.output, folder); }, Kind::single, "-o"},
      {"codec", "NAME", group, "h264, h265, av1, vp9, prores422, prores4444 or ffv1 [by extension]",
       [](Settings& s, Text text, Folder) { s.encoding.codec = lower_case(text); },
       [](const Settings& s, Folder) { return written(s.encoding.codec); }},
      {"crf", "N", group, "Quality: lower is better and larger [16 for H.264]",
       [](Settings& s, Text text, Folder) { s.encoding.crf = parse_number(text, -1e9, 1e9); },
       [](const Settings& s, Folder) { return written(s.encoding.crf); }},
      {"depth", "BITS", group, "Bits a channel [the format's least]",
       [](Settings& s, Text text, Folder) { s.encoding.depth = parse_int(text, 1, 64); },
       [](const Settings& s, Folder) { return written(s.encoding.depth); }},
      {"alpha", "", group, "Keep transparency, and leave out the effect's background",
       [](Settings& s, Text text, Folder) { s.encoding.alpha = parse_bool(text); },
       [](const Settings& s, Folder) { return written(s.encoding.alpha); }, Kind::flag},
      {"dither", "", group, "Dither, against banding in dark gradients",
       [](Settings& s, Text text, Folder) { s.encoding.dither = parse_bool(text); },
       [](const Settings& s, Folder) { return written(s.encoding.dither); }, Kind::flag},
      {"audio", "FILE", group, "A soundtrack, cut or padded to the clip",
       [](Settings& s, Text text, Folder folder) { s.encoding.audio = parse_path(text, folder); },
       [](const Settings& s, Folder folder) { return written(s.encoding.audio, folder); }},
      {"encoder-option", "K=V", group, "Pass an option to the encoder, such as preset=slow",
       [](Settings& s, Text text, Folder) {
         const auto [key, value] = parse_pair(text, "KEY=VALUE");
         s.encoding.encoder_options[key] = value;
       },
       [](const Settings& s, Folder) {
         Strings texts;
         for (const auto& [key, value] : s.encoding.encoder_options)
           texts.push_back(fmt::format("{}={}", key, value));
         return texts;
       },
       Kind::list},
  };
}

Shard parse_shard(Text text) {
  const auto parts = split_once(text, "/");
  if (!parts) throw InputError("'{}' is not I/N", text);
  const std::int64_t count = parse_integer(parts->second, 1, 1000000);
  return {parse_integer(parts->first, 1, count), count};
}

std::vector<Option> running_options() {
  const auto unsaved = [](const Settings&, Folder) { return Strings{}; };
  return {
      {"shard", "I/N", running_group, "Do only part I of N, counted from 1",
       [](Settings& s, Text text, Folder) { s.shard = parse_shard(text); }, unsaved},
      {"resume", "", running_group, "Carry on from where a killed render stopped",
       [](Settings& s, Text text, Folder) { s.resume = parse_bool(text); }, unsaved, Kind::flag},
      {"timeout", "S", running_group, "Give up on a render after this many seconds",
       [](Settings& s, Text text, Folder) { s.timeout = parse_number(text, 0.001, max_seconds); }, unsaved},
      {"engine", "NAME", running_group,
       "What runs the shaders: egl, or cpu, which is faster where there is no GPU [egl]",
       [](Settings& s, Text text, Folder) {
         s.engine = static_cast<EngineKind>(choose("engine", text, engine_names));
       },
       [](const Settings& s, Folder) { return s.engine == EngineKind::cpu ? Strings{"cpu"} : Strings(); }},
      {"device", "N", running_group, "The EGL device, as 'starfx doctor' numbers them [a GPU, if there is one]",
       [](Settings& s, Text text, Folder) { s.device = parse_int(text, 0, 1000); }, unsaved},
  };
}

/// The ways to choose frames exclude each other, except that a loop needs its length whichever frames are wanted.
void check_timing(const Settings& settings, const std::vector<GivenOption>& given) {
  const GivenOption* frames = find_named(given, "frames");
  const GivenOption* time = find_named(given, "time");
  const GivenOption* clip =
      find_named(given, "seconds") ? find_named(given, "seconds") : find_named(given, "start");
  const GivenOption* chosen = frames ? frames : time;
  const GivenOption* rival = frames && time ? time : (settings.loop ? nullptr : clip);
  if (chosen && rival) {
    throw InputError("{} and {} both choose the frames; give one of them", chosen->origin, rival->origin);
  }
}

}  // namespace

const std::vector<Option>& options() {
  static const std::vector<Option> all = [] {
    std::vector<Option> table;
    for (const auto& group :
         {picture_options(), time_options(), output_options(), shader_options(), running_options()}) {
      table.insert(table.end(), group.begin(), group.end());
    }
    return table;
  }();
  return all;
}

void apply_options(Settings& settings, const std::vector<GivenOption>& given, const Path& folder) {
  const auto gives = [&](std::string_view name) { return find_named(given, name) != nullptr; };
  if (gives("post")) settings.posts.clear();
  if (std::ranges::any_of(std::array{"seconds", "start", "frames", "time"}, gives)) {
    settings.frames.reset();
    settings.time.reset();
  }
  for (const GivenOption& option : given) {
    in_context(option.origin,
               [&] { require_named(options(), "option", option.name).read(settings, option.text, folder); });
  }
  check_timing(settings, given);
}

void apply_flags(Settings& settings, const std::vector<GivenOption>& given) {
  apply_options(settings, given, {});
  for (const GivenOption& option : given) settings.flags.insert(option.name);
}

}  // namespace starfx

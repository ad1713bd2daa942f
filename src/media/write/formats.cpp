#include "media/write/formats.h"

namespace starfx {

const std::vector<Format>& formats() {
  using enum Packaging;
  using enum ColorModel;
  const std::vector<PixelLayout> yuv420{{8, "yuv420p"}, {10, "yuv420p10le"}};
  // An encoder's bytes can depend on its thread count, so those that do are given a fixed one.
  // x264's AVX-512 code also reads memory that it never wrote, unless it is told to be independent of the CPU.
  // clang-format off
  static const std::vector<Format> table{
      {"prores422", {"mov"}, video, "prores_ks", bt709, {{10, "yuv422p10le"}},
       {}, {{"profile", "hq"}, {"vendor", "apl0"}}, "pcm_s16le"},
      {"prores4444", {"mov"}, video, "prores_ks", bt709, {{10, "yuv444p10le", "yuva444p10le"}},
       {}, {{"profile", "4444"}, {"vendor", "apl0"}}, "pcm_s16le"},
      {"h264", {"mp4", "m4v", "mkv", "mov"}, video, "libx264", bt709, yuv420,
       {{"crf", 16, 0, 51}}, {{"preset", "veryfast"}, {"threads", "4"}, {"aq-strength", "0.6"}, {"chromaoffset", "-3"},
                             {"x264-params", "cpu-independent=1"}}, "aac"},
      {"h265", {"mp4", "m4v", "mkv", "mov"}, video, "libx265", bt709, yuv420,
       {{"crf", 20, 0, 51}}, {{"preset", "fast"}, {"x265-params", "log-level=none:frame-threads=2:info=0"}}, "aac", 16},
      {"ffv1", {"mkv"}, video, "ffv1", srgb,
       {{8, "bgr0", "bgra"}, {10, "gbrp10le", "gbrap10le"}, {16, "gbrp16le", "gbrap16le"}},
       {}, {{"level", "3"}, {"g", "1"}}, "flac", 3},
      {"vp9", {"webm", "mkv"}, video, "libvpx-vp9", bt709, {{8, "yuv420p", "yuva420p"}, {10, "yuv420p10le"}},
       {{"crf", 20, 0, 63}}, {{"b", "0"}, {"cpu-used", "4"}, {"row-mt", "1"}, {"threads", "4"}}, "libopus"},
      {"av1", {"mp4", "mkv", "webm"}, video, "libsvtav1", bt709, yuv420,
       {{"crf", 24, 1, 63}}, {{"preset", "9"}}, "aac", 64},
      {"av1", {"mp4", "mkv", "webm"}, video, "libaom-av1", bt709, yuv420,
       {{"crf", 24, 1, 63}}, {{"b", "0"}, {"cpu-used", "6"}, {"row-mt", "1"}, {"threads", "4"}}, "aac"},
      {"y4m", {"y4m"}, video, "wrapped_avframe", bt709, yuv420},
      {"apng", {"apng"}, video, "apng", srgb, {{8, "rgb24", "rgba"}, {16, "rgb48be", "rgba64be"}},
       {}, {{"pred", "up"}}},
      {"gif", {"gif"}, gif, "gif", srgb, {{8, "bgra"}}},
      {"webp", {"webp"}, webp, "libwebp", srgb, {{8, "bgra", "bgra"}},
       {{"quality", 10, 0, 100, -1, 100}}},
      {"png", {"png"}, png, "", srgb, {{8, "rgb24", "rgba"}, {16, "rgb48be", "rgba64be"}}},
      {"jpeg", {"jpg", "jpeg"}, picture, "mjpeg", jfif, {{8, "yuvj444p"}},
       {{"global_quality", 2, 1, 31, 118}}, {{"flags", "+qscale"}, {"qmin", "1"}, {"threads", "1"}}},
      {"exr", {"exr"}, picture, "exr", linear,
       {{32, "gbrpf32le", "gbrapf32le", {{"format", "float"}}}, {16, "gbrpf32le", "gbrapf32le", {{"format", "half"}}}},
       {}, {{"compression", "zip16"}, {"threads", "1"}}},
      {"wav", {"wav"}, sound, "pcm_s16le", srgb, {{16, "rgb48be"}}, {}, {}, "pcm_s16le"},
  };
  // clang-format on
  return table;
}

}  // namespace starfx

#include <fmt/format.h>
#include <webp/demux.h>

#include <cmath>
#include <cstring>
#include <set>

#include "support/pixels.h"
#include "support/probe.h"

namespace starfx::test {
namespace {

constexpr Size chart_size{128, 64};
constexpr std::array<Color, 4> patches{{{255, 0, 0}, {0, 204, 51}, {25, 51, 230}, {128, 128, 128}}};

/// Four flat patches above, and below a grey that tells the frame's number.
void write_chart(const Workspace& work) {
  work.write_effect("chart", R"(
    vec3 patches[4] = vec3[](vec3(255, 0, 0), vec3(0, 204, 51), vec3(25, 51, 230), vec3(128));
    return vec4((pixel.y < 32. ? vec3(20 + 30 * fx.frame) : patches[int(pixel.x) / 32]) / 255., .3);)");
}

void check_chart(const Image& frame, int number, double tolerance) {
  for (int i = 0; i < 4; ++i)
    CHECK_MESSAGE(distance(pixel(frame, 32 * i + 16, 16), patches[i]) <= tolerance, pixel(frame, 32 * i + 16, 16));
  CHECK(std::abs(pixel(frame, 64, 48).g - (20 + 30 * number)) <= tolerance);
}

/// An orange disc that moves right, with a soft edge, on transparent black.
void write_disc(const Workspace& work) {
  work.write_effect("disc", R"(
    float alpha = clamp((24. - distance(pixel, vec2(32 + 64 * fx.frame, 32))) / 8., 0., 1.);
    return vec4(alpha > 0. ? vec3(1, .6, .2) : vec3(0), alpha);)");
}

void check_second_disc(const Image& frame, double tolerance) {
  double worst_alpha = 0;
  double worst_fringe = 0;
  for_each_pixel(frame, [&](int x, int y, const Color& color) {
    const double alpha = 255 * std::clamp((24 - std::hypot(x + 0.5 - 96, y + 0.5 - 32)) / 8, 0.0, 1.0);
    worst_alpha = std::max(worst_alpha, std::abs(color.a - alpha));
    if (alpha > 8) worst_fringe = std::max(worst_fringe, distance(color, {255, 153, 51, color.a}));
  });
  CHECK(worst_alpha <= tolerance);
  CHECK(worst_fringe <= tolerance);
}

struct WebpClip {
  std::vector<Image> frames;
  std::vector<int> end_times;
};

WebpClip decode_webp(const std::string& file) {
  const WebPData data{reinterpret_cast<const std::uint8_t*>(file.data()), file.size()};
  const Handle<WebPAnimDecoder, WebPAnimDecoderDelete> decoder(WebPAnimDecoderNew(&data, nullptr));
  REQUIRE(decoder.get());
  WebpClip clip;
  std::uint8_t* pixels = nullptr;
  for (int time = 0; WebPAnimDecoderGetNext(decoder.get(), &pixels, &time);) {
    Image& frame = clip.frames.emplace_back(chart_size, ComponentType::u8);
    std::memcpy(frame.bytes().data(), pixels, frame.bytes().size());
    frame.flip_vertically();
    clip.end_times.push_back(time);
  }
  return clip;
}

}  // namespace

TEST_CASE("every video format decodes to the right frames, rate, tags and colours, and repeats byte for byte") {
  struct Case {
    std::string file, flags, codec, pixel_format, matrix;
    double tolerance = 3;
  };
  const Workspace work;
  write_chart(work);
  for (const Case& format : std::vector<Case>{
           {"a.mp4", "", "h264", "yuv420p", "bt709"},
           {"a.mkv", "", "h264", "yuv420p", "bt709"},
           {"a.mp4", "--depth 10", "h264", "yuv420p10le", "bt709"},
           {"a.mp4", "--codec h265", "hevc", "yuv420p", "bt709"},
           {"a.mkv", "--codec hevc --depth 10", "hevc", "yuv420p10le", "bt709"},
           {"a.mp4", "--codec av1", "av1", "yuv420p", "bt709"},
           {"a.mkv", "--codec av1 --depth 10", "av1", "yuv420p10le", "bt709"},
           {"a.webm", "", "vp9", "yuv420p", "bt709"},
           {"a.MOV", "", "prores", "yuv422p10le", "bt709"},
           {"a.mov", "--codec prores4444", "prores", "yuv444p12le", "bt709"},
           {"a.mkv", "--codec ffv1", "ffv1", "bgr0", "gbr", 0},
           {"a.mkv", "--codec ffv1 --depth 16", "ffv1", "gbrp16le", "gbr", 1},
           {"a.apng", "", "apng", "rgb24", "", 0},
       }) {
    INFO(format.file, " ", format.flags);
    const std::string render =
        fmt::format("starfx render chart --size 128x64 --fps 25 --frames 0..6 --quiet {} -o ", format.flags);
    CHECK(work.run(render + format.file).err.empty());
    // Filling new memory with another byte shows up an encoder that reads what it never wrote.
    work.ok("env MALLOC_PERTURB_=77 " + render + "again/" + format.file);
    CHECK(work.read(format.file) == work.read("again/" + format.file));

    auto stream = probe(work, format.file);
    CHECK(stream["codec_name"] == format.codec);
    CHECK(stream["pix_fmt"] == format.pixel_format);
    CHECK(stream["r_frame_rate"] == "25/1");
    if (format.matrix.empty()) {
      CHECK(contains(work.read(format.file), "sRGB"));
    } else {
      CHECK(stream["color_space"] == format.matrix);
      CHECK(stream["color_primaries"] == "bt709");
      CHECK(stream["color_transfer"] == (format.matrix == "gbr" ? "iec61966-2-1" : "bt709"));
      CHECK(stream["color_range"] == (format.matrix == "gbr" ? "pc" : "tv"));
    }
    const std::vector<Image> frames = decode(work, format.file, chart_size);
    REQUIRE(frames.size() == 7);
    for (int i = 0; i < 7; ++i) check_chart(frames[i], i, format.tolerance);
  }
}

TEST_CASE("an MP4 has its exact duration, and its index comes first") {
  const Workspace work;
  work.ok("starfx render starfield --size 64x36 --fps 29.97 --start 5 --seconds 1 -o a.mp4");
  auto stream = probe(work, "a.mp4");
  CHECK(stream["nb_read_frames"] == "30");
  CHECK(stream["avg_frame_rate"] == "30000/1001");
  CHECK(stream["start_time"] == "0.000000");
  CHECK(stream["duration"] == "1.001000");
  CHECK(work.read("a.mp4").find("moov") < work.read("a.mp4").find("mdat"));
}

TEST_CASE("AV1 works for frames that are too small for its fast encoder") {
  const Workspace work;
  work.ok("starfx render starfield --size 32x18 --frames 0..2 --codec av1 -o a.mp4");
  CHECK(probe(work, "a.mp4")["nb_read_frames"] == "3");
}

TEST_CASE("a GIF has the clip's own colours and does not drift") {
  const Workspace work;
  write_chart(work);
  work.ok("starfx render chart --size 128x64 --frames 0..6 -o a.gif");
  const std::vector<Image> frames = decode(work, "a.gif", chart_size);
  REQUIRE(frames.size() == 7);
  for (int i = 0; i < 7; ++i) check_chart(frames[i], i, 0);
  CHECK(work.ok("ffprobe -v error -show_entries packet=duration -of csv=p=0 a.gif") == "3\n4\n3\n3\n4\n3\n3\n");
  work.ok("starfx render chart --size 128x64 --frames 0..6 -o b.gif");
  CHECK(work.read("a.gif") == work.read("b.gif"));
}

TEST_CASE("an animated WebP has its frames, times, profile and alpha") {
  const Workspace work;
  write_chart(work);
  work.ok("starfx render chart --size 128x64 --frames 0..3 -o a.webp");
  const WebpClip clip = decode_webp(work.read("a.webp"));
  REQUIRE(clip.end_times == std::vector{33, 67, 100, 133});
  for (int i = 0; i < 4; ++i) check_chart(clip.frames[i], i, 3);
  CHECK(contains(work.read("a.webp"), "ICCP"));

  write_disc(work);
  work.ok("starfx render disc --size 128x64 --frames 0..1 --alpha -o a.webp");
  check_second_disc(decode_webp(work.read("a.webp")).frames.at(1), 10);
}

TEST_CASE("stills hold their colours and say that they are sRGB") {
  const Workspace work;
  write_chart(work);
  for (const auto& [file, tag, tolerance] :
       {std::tuple{"a.png", "sRGB", 0}, {"a.jpg", "ICC_PROFILE", 2}, {"a.webp", "ICCP", 3}}) {
    const std::string name = file;
    work.ok("starfx render chart --size 128x64 --frames 2 -o " + name);
    work.ok("starfx render chart --size 128x64 --frames 1..2 -o %d_" + name);
    check_chart(decode(work, name, chart_size).at(0), 2, tolerance);
    CHECK(contains(work.read(name), tag));
    CHECK(work.read(name) == work.read("2_" + name));
  }
}

TEST_CASE("EXR is linear, unclamped and premultiplied") {
  const Workspace work;
  work.write_effect("fx", "return vec4(.5, 2, 0, .25);");
  for (const std::string flags : {"", "--depth 16", "--samples 4", "--alpha"}) {
    work.ok("starfx render fx --size 1x1 -o a.exr " + flags);
    const bool alpha = flags == "--alpha";
    // As the decoder gives them, since a conversion would clamp. From FFmpeg 8 on, halves stay halves.
    const std::string bytes = work.ok("ffmpeg -v error -i a.exr -f rawvideo -");
    std::array<float, 4> gbra{0, 0, 0, 1};
    if (probe(work, "a.exr")["pix_fmt"] == "gbrpf16le") {
      std::array<std::uint16_t, 3> halves{};
      std::memcpy(halves.data(), bytes.data(), sizeof halves);
      std::ranges::transform(halves, gbra.begin(), [](int bits) {
        return std::ldexp(1 + static_cast<float>(bits % 1024) / 1024, bits / 1024 - 15);
      });
    } else {
      std::memcpy(gbra.data(), bytes.data(), std::min(bytes.size(), sizeof gbra));
    }
    CHECK(distance(pixel(work.image("a.exr")), {127.5, 510, 0, alpha ? 63.75 : 255}) < 0.5);
    CHECK(gbra[3] == (alpha ? 0.25F : 1));
    CHECK(gbra[2] / gbra[3] == doctest::Approx(0.21404).epsilon(0.001));
    CHECK(gbra[0] / gbra[3] == doctest::Approx(4.9539).epsilon(0.002));
  }
}

TEST_CASE("transparency survives, with no dark fringe") {
  const Workspace work;
  write_disc(work);
  for (const auto& [file, decoder, tolerance] : {std::tuple{"%d.png", "", 1},
                                                 {"a.apng", "", 1},
                                                 {"a.mkv", "", 1},
                                                 {"a.mov", "", 3},
                                                 {"a.webm", "libvpx-vp9", 10}}) {
    const std::string name = file;
    INFO(name);
    work.ok("starfx render disc --size 128x64 --frames 0..1 --alpha -o " + name);
    check_second_disc(decode(work, name, chart_size, decoder).at(1), tolerance);
  }
}

TEST_CASE("what a format cannot hold exits 2 and names one that can") {
  const Workspace work;
  work.fails("starfx render starfield --alpha -o a.mp4", 2, {"transparency", ".webm", "prores4444"});
  work.fails("starfx render starfield --alpha -o a.jpg", 2, {"transparency", ".png"});
  work.fails("starfx render starfield --alpha --codec prores422 -o a.mov", 2, {"prores4444"});
  work.fails("starfx render starfield --depth 16 -o a.mp4", 2, {"16-bit", ".png"});
  work.fails("starfx render starfield --codec h264 -o a.webm", 2, {".mp4"});
  work.fails("starfx render starfield --codec h246 -o a.mp4", 2, {"'h264'"});
  work.fails("starfx render starfield --audio a.wav -o a.gif", 2, {"sound", ".mp4"});
  work.fails("starfx render starfield --fps 60 -o a.gif", 2, {"50", ".webp"});
  CHECK(work.files().empty());
}

TEST_CASE("deep output has real extra precision") {
  const Workspace work;
  work.write_effect("ramp", "return vec4(vec3(.1 + pixel.x / 256. * 8. / 255.), 1);");
  work.ok("starfx render ramp --size 256x16 --depth 16 -o a.png");
  const Image deep = work.image("a.png");
  for (int x = 0; x < 256; x += 5) CHECK(std::abs(pixel(deep, x, 0).g - (25.5 + (x + 0.5) / 32)) < 0.01);

  work.ok("starfx render ramp --size 256x16 --depth 10 --crf 0 --frames 0 -o a.mp4");
  const std::string luma = work.ok("ffmpeg -v error -i a.mp4 -f rawvideo -").substr(0, 512);
  std::set<std::string> levels;
  for (std::size_t i = 0; i < luma.size(); i += 2) levels.insert(luma.substr(i, 2));
  CHECK(levels.size() >= 27);  // 8 levels of 255 are 27.5 of the 876 in 10-bit video.
}

TEST_CASE("dither keeps the mean of a level between two, and leaves an exact one alone") {
  const Workspace work;
  work.write_effect("flat", "return vec4(10.3, 0, 51, 255) / 255.;");
  work.ok("starfx render flat --size 64x64 --dither -o a.png");
  work.ok("starfx render flat --size 64x64 --dither -o b.png");
  CHECK(work.read("a.png") == work.read("b.png"));
  const Color mean = mean_color(work.image("a.png"));
  CHECK(std::abs(mean.r - 10.3) < 0.02);
  CHECK(mean.g == 0);
  CHECK(mean.b == 51);

  const std::string video = work.ok("starfx render flat --size 64x64 --dither --frames 0 -o -");
  double luma = 0;
  for (const char level : video.substr(video.find("FRAME\n") + 6, 4096)) luma += level / 4096.0;
  CHECK(std::abs(luma - (16 + (0.2126 * 10.3 + 0.0722 * 51) * 219 / 255)) < 0.02);
}

TEST_CASE("a soundtrack is in sync, and cut or padded to the clip") {
  const Workspace work;
  // Mono at 22,050 Hz: silence, then a tone from 1.25 s to its end at 2 s.
  work.ok("ffmpeg -v error -f lavfi -i aevalsrc=gte(t\\,1.25)*0.5*sin(2*PI*1000*(t-1.25)):s=22050:d=2 tone.wav");
  for (const auto& [output, seconds] :
       {std::pair{"a.mp4", 0.5}, {"a.webm", 0.5}, {"a.mov", 1.5}, {"a.mkv --codec ffv1", 1.5}}) {
    const std::string file = words(output).front();
    INFO(file);
    work.ok(fmt::format("starfx render starfield --size 32x18 --start 1 --seconds {} --audio tone.wav -o {}",
                        seconds, output));
    const std::vector<float> sound = decode_sound(work, file);
    const auto onset =
        std::ranges::find_if(sound, [](float sample) { return std::abs(sample) > 0.25; }) - sound.begin();
    CHECK(std::abs(onset - 12000) < 48);
    CHECK(std::abs(static_cast<double>(sound.size()) - 48000 * seconds) <
          (file == "a.mp4" ? 1024 : 1));  // AAC decodes whole blocks.
    CHECK(probe(work, file)["start_time"] == "0.000000");
    if (file == "a.mp4") CHECK(probe(work, file, "a")["duration"] == "0.500000");
  }
}

}  // namespace starfx::test

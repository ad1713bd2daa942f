#include <fmt/core.h>

#include <csignal>
#include <random>
#include <thread>

#include "base/error.h"
#include "base/shard.h"
#include "media/resume/packet_record.h"
#include "support/probe.h"

namespace starfx::test {
namespace {

Strings all_kinds(const Workspace& work) {
  work.write("echo.frag",
             "uniform sampler2D backbuffer; uniform float time; uniform vec2 resolution;\n"
             "void main() { gl_FragColor = fract(texture2D(backbuffer, gl_FragCoord.yx / resolution) + time * "
             "gl_FragCoord.xyxy * .01); }");
  return {"starfield", "nebula", "fieldplay --set particles=50", "light-shafts", "echo.frag"};
}

std::string frame_sums(const Workspace& work, const std::string& file) {
  return work.ok(fmt::format("ffmpeg -v error -i {} -an -fps_mode passthrough -f framemd5 -", file));
}

std::uintmax_t journal_length(const Workspace& work, const Path& journal) {
  std::error_code missing;
  const std::uintmax_t length = std::filesystem::file_size(work / journal / "log", missing);
  return missing ? 0 : length;
}

/// Starts `command`, and kills it a random moment after its journal has grown by `growth` bytes.
/// Returns false if it finished first.
bool kill_midway(const Workspace& work, const std::string& command, const Path& journal, std::uintmax_t growth,
                 std::mt19937& random) {
  const std::uintmax_t wanted = journal_length(work, journal) + growth;
  const pid_t process = work.start(command);
  bool has_begun = false;
  for (int tries = 0; tries < 60000 && journal_length(work, journal) < wanted; ++tries) {
    if (has_begun && journal_length(work, journal) == 0) break;
    has_begun = journal_length(work, journal) > 0;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  std::this_thread::sleep_for(std::chrono::microseconds(random() % 8000));
  kill(process, SIGKILL);
  return work.wait(process).code == 128 + SIGKILL;
}

}  // namespace

TEST_CASE("shards partition any range of frames") {
  std::mt19937 random(7);
  for (int trial = 0; trial < 300; ++trial) {
    const FrameRange whole{static_cast<std::int64_t>(random() % 100000000),
                           static_cast<std::int64_t>(1 + random() % 5000)};
    std::int64_t next = whole.first;
    bool is_even = true;
    for (Shard shard{1, static_cast<std::int64_t>(1 + random() % 200)}; shard.index <= shard.count; ++shard.index) {
      const FrameRange part = shard.of(whole);
      is_even &= part.first == next && part.count >= whole.count / shard.count &&
                 part.count <= whole.count / shard.count + 1;
      next += part.count;
    }
    CHECK((is_even && next == whole.last() + 1));
  }
}

TEST_CASE("shards, and a render that is killed and resumed, give the frames of one unbroken render") {
  std::mt19937 random(std::random_device{}());
  const Workspace work;
  for (const std::string& effect : all_kinds(work)) {
    INFO(effect);
    work.ok("rm -rf whole shards resumed resumed.mkv");
    const std::string render = fmt::format("starfx render {} --size 64x36 --frames 5..104 ", effect);
    work.ok(render + "-o whole/%d.png");
    work.ok(render + "--codec ffv1 -o whole.mkv");
    for (const int shard : {2, 1}) {
      work.ok(fmt::format("{} --shard {}/2 -o shards/%d.png", render, shard));
      work.ok(fmt::format("{0} --shard {1}/2 --codec ffv1 -o {1}.mkv", render, shard));
    }
    work.ok("starfx merge 2.mkv 1.mkv -o merged.mkv");
    work.ok("diff -r whole shards");
    CHECK(frame_sums(work, "merged.mkv") == frame_sums(work, "whole.mkv"));

    kill_midway(work, render + "-o resumed/%d.png", "resumed/.%d.png.starfx", 150 + random() % 600, random);
    work.ok(render + "--resume -o resumed/%d.png");
    work.ok("diff -r whole resumed");
    kill_midway(work, render + "--codec ffv1 -o resumed.mkv", ".resumed.mkv.starfx", 2000 + random() % 30000,
                random);
    work.ok(render + "--resume --codec ffv1 -o resumed.mkv");
    CHECK(work.read("resumed.mkv") == work.read("whole.mkv"));
  }
}

TEST_CASE("a lossy video with sound resumes to the same bytes, and refuses other settings") {
  std::mt19937 random(std::random_device{}());
  const Workspace work;
  work.ok("ffmpeg -v error -f lavfi -i sine=d=30 tone.wav");
  const std::string render = "starfx render --preset layered --size 96x54 --frames 0..600 --audio tone.wav ";
  work.ok(render + "-o whole.mp4");
  REQUIRE(kill_midway(work, render + "-o a.mp4", ".a.mp4.starfx", 9000, random));
  CHECK_FALSE(file_exists(work / "a.mp4"));
  work.fails(render + "--seed 1 --resume -o a.mp4", 2, {"other settings"});
  REQUIRE(kill_midway(work, render + "--resume -o a.mp4", ".a.mp4.starfx", 9000, random));
  work.ok(render + "--resume -o a.mp4");
  CHECK(work.read("a.mp4") == work.read("whole.mp4"));
  CHECK(work.files() == Strings{"a.mp4", "tone.wav", "whole.mp4"});
}

TEST_CASE("a packet's record with an unknown kind of side data is damaged") {
  std::string record(48, '\0');
  CHECK(packet_from_record(record)->side_data_elems == 1);
  record[33] = 'k';
  CHECK_THROWS_AS(packet_from_record(record), InputError);
}

TEST_CASE("a slow video keeps its frames between the encoder's restarts") {
  const Workspace work;

  work.write("slow.glsl",
             "void mainImage(out vec4 c, vec2 p) { for (int i; i < 9000; i++) c = sin(c + p.x + iTime); }");
  const std::string render = "starfx render slow.glsl --engine egl --size 64x36 --frames 0..11 ";
  const pid_t process = work.start(render + "-o a.mp4");
  for (int tries = 0; tries < 6000 && !file_exists(work / ".a.mp4.starfx/5.frame"); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  kill(process, SIGKILL);
  REQUIRE(work.wait(process).code == 128 + SIGKILL);
  // The kept frame must be what is encoded: with frame 5 in the place of frame 0, the video changes.
  work.ok("cp -r .a.mp4.starfx .b.mp4.starfx");
  work.ok("cp .b.mp4.starfx/5.frame .b.mp4.starfx/0.frame");
  for (const char* flags : {"--resume -o a.mp4", "--resume -o b.mp4", "-o whole.mp4"}) work.ok(render + flags);
  CHECK(work.read("a.mp4") == work.read("whole.mp4"));
  CHECK(work.read("b.mp4") != work.read("whole.mp4"));
}

TEST_CASE("--resume never mixes a finished sequence with other settings") {
  const Workspace work;
  const std::string render = "starfx render starfield --size 32x18 --frames 0..3 -o f/%d.png";
  work.ok(render);
  const std::string last = work.read("f/3.png");
  std::filesystem::remove(work / "f/3.png");
  work.fails(render + " --resume --seed 1", 2, {"f/0.png was made with other settings"});
  work.ok(render + " --resume");
  CHECK(work.read("f/3.png") == last);
}

TEST_CASE("merged lossy parts have exact times and a seamless soundtrack") {
  const Workspace work;
  work.ok("ffmpeg -v error -f lavfi -i sine=d=3 tone.wav");
  for (const auto& [extension, codec] : {std::pair{"mp4", "h264"}, {"mkv", "h265"}, {"webm", "vp9"}}) {
    const std::string render = fmt::format(
        "starfx render starfield --size 64x36 --fps 29.97 --frames 9..39 --audio tone.wav --codec {}", codec);
    INFO(render);
    work.ok(fmt::format("{} -o whole.{}", render, extension));
    for (const int shard : {1, 2, 3})
      work.ok(fmt::format("{0} --shard {1}/3 -o {1}.{2}", render, shard, extension));
    work.ok(fmt::format("starfx merge 3.{0} 1.{0} 2.{0} -o merged.{0}", extension));
    const auto times = [&, kind = extension](const char* name) {
      std::string text = work.ok(fmt::format(
          "ffprobe -v error -select_streams v -show_entries frame=pts_time -of default=nw=1 {}.{}", name, kind));
      CHECK(std::ranges::count(text, '=') == 31);
      return text;
    };
    CHECK(times("merged") == times("whole"));
    CHECK(decode_sound(work, fmt::format("merged.{}", extension)) ==
          decode_sound(work, fmt::format("whole.{}", extension)));
  }
  work.ok("starfx render starfield --size 64x36 --frames 9..39 --shard 3/3 -o other.mp4");
  work.fails("starfx merge 1.mp4 1.mp4 other.mp4 2.mp4 -o x.mp4", 2,
             {"part 1/3 is repeated", "other.mp4 is from another job", "part 3/3 is missing"});
  work.fails("starfx merge whole.mp4 -o x.mp4", 2, {"whole.mp4", "--shard"});
  CHECK_FALSE(file_exists(work / "x.mp4"));
}

}  // namespace starfx::test

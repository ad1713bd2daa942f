#include <cmath>
#include <numbers>

#include "support/scene.h"

namespace starfx::test {
namespace {

using doctest::Approx;

/// The mean distance of the light from the middle, in frame widths.
double ring_radius(const Image& image) {
  double light = 0;
  double moment = 0;
  for_each_pixel(image, [&](int x, int y, const Color& color) {
    const double radius = std::hypot(x + 0.5 - image.size().width / 2.0, y + 0.5 - image.size().height / 2.0);
    light += color.r / radius;
    moment += color.r;
  });
  return moment / light / image.size().width;
}

/// Four white stars on the axes, 5 from the line of flight, that all start at time zero.
const std::string four_stars =
    "--preset rounded --set rays=4 --set distance=5,5 --set stagger=0 --set saturation=0,0 --set smoothing=0 "
    "--size 1001x301 --depth 16 ";

}  // namespace

TEST_CASE("the ring's radius is 1 / (1 + 50 (1 - t / 4))") {
  Scene ring("--preset ring --size 640x360");
  CHECK(ring_radius(ring.frame(60)) == Approx(1 / 26.0).scale(0).epsilon(0.005));
  CHECK(ring_radius(ring.frame(108)) == Approx(1 / 6.0).scale(0).epsilon(0.005));
  CHECK(ring_radius(ring.frame(120 + 90)) == Approx(1 / 13.5).scale(0).epsilon(0.005));
}

TEST_CASE("the ring has no seam between rays, not even the one that points down") {
  const Image ring = draw("--preset ring --size 640x360", 108);
  for_each_pixel(ring, [](int x, int y, const Color& color) {
    const double off = std::abs(std::hypot(x + 0.5 - 320, y + 0.5 - 180) - 640 / 6.0) / 6.4;
    if (off < 0.3) CHECK(std::abs(color.r - 255 * (1 - off * off * (3 - 2 * off))) <= 3);
  });
}

TEST_CASE("a star has a Gaussian head and a longer tail, both foreshortened") {
  // At 3.28 s the depth is 10, so the head is at 0.5 widths; at 2.48 s it is 20.
  Scene scene(four_stars + "--fps 25 --set center=0.1,0.5");
  for (const auto& [frame, depth] : {std::pair{82, 10.0}, {62, 20.0}}) {
    const Image image = scene.frame(frame);
    for (int x = 200; x < 700; ++x) {
      const double offset = (x + 0.5) / 1001 - 0.1 - 5 / depth;
      const double expected = 255 * std::exp(-offset * offset / ((offset < 0 ? 2.5e-3 : 1e-4) / depth));
      CHECK(std::abs(pixel(image, x, 150).r - expected) < 1);
    }
  }
}

TEST_CASE("a star is rounded by a squared cosine across its ray") {
  const Image image = draw(four_stars + "--fps 25 --set rays=20 --set center=0.1,0.5", 82);
  for (const int rise : {10, 40, 70}) {
    const int x = static_cast<int>(100.1 + std::sqrt(490.0 * 490 - rise * rise));
    const double offset = std::hypot(x + 0.5 - 100.1, rise) / 1001 - 0.5;
    const double cosine = std::cos(20 * std::atan2(rise, x + 0.5 - 100.1) / 2);
    CHECK(std::abs(pixel(image, x, 150 - rise).r - 255 * cosine * cosine * std::exp(-offset * offset / 2.5e-4)) <
          1.5);
  }
}

TEST_CASE("stars fade in between the depths 50 and 25") {
  Scene scene(four_stars + "--fps 50");
  const auto peak = [&](int frame) {
    const Image image = scene.frame(frame);
    double brightest = 0;
    for (int x = 501; x < 1001; ++x) brightest = std::max(brightest, pixel(image, x, 150).r);
    return brightest;
  };
  CHECK(peak(3) == 0);
  CHECK(peak(54) == Approx(127.5).epsilon(0.01));
  CHECK(peak(110) == Approx(255).epsilon(0.01));
}

TEST_CASE("a star's colour is its HSV, tinted by distance") {
  const std::string flags =
      four_stars +
      "--fps 25 --set center=0.1,0.5 --set hue=0.125,0.125 --set saturation=0.5,0.5 --set value=0.8,0.8";
  CHECK(distance(pixel(draw(flags, 82), 600, 150), {204, 178.5, 102, 204}) < 1);
  CHECK(pixel(draw(flags + " --set far_color=0,1,1", 82), 600, 150).r == Approx(204 * 0.82).epsilon(0.01));
}

TEST_CASE("stars thinner than a pixel keep a steady light, unless smoothing is off") {
  const auto flicker = [](const std::string& smoothing) {
    // Motionless stars near the centre, turned past the pixel grid.
    Scene scene(
        "--preset rounded --size 320x180 --depth 16 --start 0 --set rays=300 --set distance=0.1,0.1 --set speed=0 "
        "--set spin=11 "
        "--set depth=3,3 --set evenness=0 --set wedge=0 --set rays=4 --set head=0.001 --set tail=0.001 --set "
        "smoothing=" +
        smoothing);
    double least = 1e9;
    double most = 0;
    for (int frame = 0; frame < 40; ++frame) {
      const double light = mean_color(scene.frame(frame)).r;
      least = std::min(least, light);
      most = std::max(most, light);
    }
    return (most - least) / most;
  };
  CHECK(flicker("1") < 0.08);
  CHECK(flicker("0") > 0.8);
}

TEST_CASE("new stars come each period, and a larger frame shows the same picture") {
  Scene scene("--preset layered --size 160x90");
  CHECK(mean_difference(scene.frame(10), scene.frame(130)) > 0.5 * mean_color(scene.frame(10)).r);
  CHECK(mean_color(draw("starfield --size 320x180 --depth 16")).b ==
        Approx(mean_color(draw("starfield --size 1280x720 --depth 16")).b).epsilon(0.03));
}

TEST_CASE("speeding up moves the ring by the integral of the speed") {
  const Workspace work;
  work.write("p.toml", read_text(project_path("presets/ring.toml")).text);
  std::string preset = replace_all(work.read("p.toml"), "speed = 1\n",
                                   "speed = [{ time = 0, value = 0 }, { time = 2, value = 3 }]\n");
  // By 2 s it has gone as far as in 3 s at speed 1.
  CHECK(ring_radius(draw("--size 640x360 --preset " + work.write("p.toml", preset), 60)) ==
        Approx(1 / 13.5).scale(0).epsilon(0.005));
}

}  // namespace starfx::test

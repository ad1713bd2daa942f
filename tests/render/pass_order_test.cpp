// Random graphs of passes, drawn by starfx and by a plain evaluation of one whole pass after another. Every value
// is a small whole number, so the two must agree exactly.
#include <fmt/format.h>

#include <deque>
#include <random>

#include "support/scene.h"

namespace starfx::test {
namespace {

constexpr Size graph_frame{7, 6};
constexpr Size small_target{3, 2};
constexpr int from_picture = -1;
constexpr int oldest_age = 2;

struct RandomInput {
  int source = from_picture;  ///< The pass that owns the target.
  int age = 0;
  bool local = false;
};

struct RandomPass {
  int owner = 0;  ///< Itself, or the earlier pass that it draws onto.
  Schedule when = Schedule::frame;
  Size size = graph_frame;
  Blend blend = Blend::replace;
  std::vector<RandomInput> inputs;
};
using RandomEffect = std::vector<RandomPass>;

class GraphMaker {
 public:
  explicit GraphMaker(unsigned seed) : random_(seed) {}

  RandomEffect make(bool is_post) {
    RandomEffect passes(2 + below(5));
    for (int i = 0; i < std::ssize(passes); ++i) choose_target(passes, i);
    for (int i = 0; i < std::ssize(passes); ++i) {
      for (int tries = 0; tries < 4; ++tries) add_input_if_valid(passes, i, below(std::ssize(passes)));
      const bool must_read_picture = i + 1 == std::ssize(passes);
      if (is_post && passes[i].when != Schedule::once && (must_read_picture || below(3) == 0))
        passes[i].inputs.push_back({.local = passes[i].size == graph_frame && below(3) > 0});
    }
    return passes;
  }

 private:
  int below(std::ptrdiff_t limit) { return static_cast<int>(random_() % limit); }

  void choose_target(RandomEffect& passes, int index) {
    const bool is_last = index + 1 == std::ssize(passes);
    RandomPass& pass = passes[index];
    pass = {.owner = index};
    if (index > 0 && below(5) < 2) {
      pass = passes[below(index)];
      pass.blend = std::array{Blend::add, Blend::max, Blend::subtract, Blend::replace}[below(4)];
    } else if (!is_last) {
      pass.when =
          std::array{Schedule::once, Schedule::step, Schedule::frame, Schedule::frame, Schedule::frame}[below(5)];
      if (below(5) == 0) pass.size = small_target;
    }
    if (is_last && (pass.when != Schedule::frame || pass.size != graph_frame)) pass = {.owner = index};
  }

  void add_input_if_valid(RandomEffect& passes, int index, int candidate) {
    RandomPass& reader = passes[index];
    const int source = passes[candidate].owner;
    const bool has_past = passes[source].when == Schedule::step;
    const bool is_own_target = source == reader.owner && source != index;
    if (passes[source].when > reader.when || is_own_target || (!has_past && source >= index)) return;
    const bool can_be_local = reader.size == graph_frame && passes[source].size == graph_frame;
    reader.inputs.push_back({source, has_past ? below(oldest_age + 1) : 0, can_be_local && below(2) == 0});
  }

  std::mt19937 random_;
};

/// A sampled input is read at the opposite corner of its picture, which lies in another tile.
std::string shader_of(const RandomPass& pass, int index) {
  std::string sum =
      fmt::format("{}. + 3. * floor(pixel.x) + 5. * floor(pixel.y) + 7. * float(fx.step)", 11 * index);
  for (std::size_t i = 0; i < pass.inputs.size(); ++i) {
    sum += pass.inputs[i].local ? fmt::format(" + {}. * in{}.r", 2 * i + 1, i)
                                : fmt::format(
                                      " + {0}. * texelFetch(in{1}, textureSize(in{1}, 0) - 1 - ivec2(pixel) % "
                                      "textureSize(in{1}, 0), 0).r",
                                      2 * i + 1, i);
  }
  // Before step 0 all is black, so it does not matter how early a warm-up starts.
  return fmt::format("vec4 shade(vec2 pixel) {{ return vec4(fx.step < 0 ? 0 : int({}) & 63); }}", sum);
}

std::string write_random_effect(const Workspace& work, const Path& folder, const RandomEffect& passes) {
  std::string toml;
  for (int index = 0; const RandomPass& pass : passes) {
    work.write(folder / fmt::format("p{}.frag", index), shader_of(pass, index));
    toml += fmt::format("[[pass]]\nshader = \"p{}.frag\"\n", index);
    if (pass.owner != index++) {
      toml +=
          fmt::format("onto = \"p{}\"\nblend = \"{}\"\n", pass.owner, blend_names[static_cast<int>(pass.blend)]);
    } else {
      if (pass.when != Schedule::frame)
        toml += fmt::format("when = \"{}\"\n", pass.when == Schedule::once ? "once" : "step");
      if (pass.size != graph_frame)
        toml += fmt::format("width = {}\nheight = {}\n", pass.size.width, pass.size.height);
    }
    for (std::size_t i = 0; const auto& [source, age, local] : pass.inputs) {
      toml += fmt::format("inputs.in{} = {{ from = \"{}\", age = {}, local = {} }}\n", i++,
                          source == from_picture ? "picture" : fmt::format("p{}", source), age, local);
    }
  }
  return work.write(folder / "effect.toml", toml);
}

/// Bottom row first.
struct Grid {
  Size size;
  std::vector<int> values = std::vector<int>(size.area());

  int at(int x, int y) const { return values[y * size.width + x]; }
};

class PlainEvaluation {
 public:
  explicit PlainEvaluation(RandomEffect passes) : passes_(std::move(passes)) {
    for (const RandomPass& pass : passes_) versions_.emplace_back(oldest_age + 1, Grid{pass.size});
    run(Schedule::once, 0, {});
  }

  /// Frames must come in order, from 0.
  Grid frame(int number, const Grid& picture) {
    run(Schedule::step, number, picture);
    run(Schedule::frame, number, picture);
    return versions_[passes_.back().owner].front();
  }

 private:
  void run(Schedule when, int step, const Grid& picture) {
    for (int index = 0; index < std::ssize(passes_); ++index) {
      const RandomPass& pass = passes_[index];
      if (pass.when != when) continue;
      Grid target = versions_[pass.owner].front();
      for (int i = 0; int& value : target.values) {
        const int shaded = shade(index, i % pass.size.width, i / pass.size.width, step, picture);
        value = blended(pass.blend, value, shaded);
        ++i;
      }
      if (pass.owner == index) versions_[index].emplace_front();
      versions_[pass.owner].front() = target;
    }
  }

  static int blended(Blend blend, int below, int above) {
    if (blend == Blend::add) return below + above;
    if (blend == Blend::subtract) return below - above;
    return blend == Blend::max ? std::max(below, above) : above;
  }

  int shade(int index, int x, int y, int step, const Grid& picture) const {
    int sum = 11 * index + 3 * x + 5 * y + 7 * step;
    for (int weight = 1; const auto& [source, age, local] : passes_[index].inputs) {
      const Grid& grid = source == from_picture ? picture : versions_[source][age];
      const auto [width, height] = grid.size;
      sum += weight * (local ? grid.at(x, y) : grid.at(width - 1 - x % width, height - 1 - y % height));
      weight += 2;
    }
    return sum & 63;
  }

  RandomEffect passes_;
  std::vector<std::deque<Grid>> versions_;  ///< For each pass that owns a target, the latest first.
};

std::vector<int> reds_of(const Image& image) {
  std::vector<int> reds;
  for (int y = image.size().height; y-- > 0;) {
    for (int x = 0; x < image.size().width; ++x) reds.push_back(static_cast<int>(image.row<float>(y)[4 * x]));
  }
  return reds;
}

}  // namespace

TEST_CASE("any graph of passes gives what drawing them in order gives, tiled or not") {
  const Workspace work;
  for (unsigned seed = 0; seed < trials(40); ++seed) {
    GraphMaker maker(seed);
    std::vector<PlainEvaluation> chain;
    std::string flags = "--size 7x6 --depth 16";
    std::string definitions;
    for (unsigned i = 0; i <= seed % 2; ++i) {
      const RandomEffect effect = maker.make(i > 0);
      const std::string toml = write_random_effect(work, fmt::format("fx{}", i), effect);
      flags += (i > 0 ? " --post " : " ") + toml;
      definitions += read_text(toml).text + "\n";
      chain.emplace_back(effect);
    }
    std::vector<Grid> expected(5);
    for (int frame = 0; Grid & picture : expected) {
      for (PlainEvaluation& effect : chain) picture = effect.frame(frame, picture);
      ++frame;
    }
    for (const char* tiles : {"", " --tile 4"}) {
      INFO("seed ", seed, std::string(tiles), "\n", definitions);
      Scene scene(flags + tiles);
      for (const int frame : {3, 4, 1}) CHECK(reds_of(scene.frame(frame)) == expected[frame].values);
    }
  }
}

TEST_CASE("a pass does not see what a later pass adds to its input") {
  const Workspace work;
  work.write("fx/a.frag", "vec4 shade(vec2 p) { return vec4(.2); }");
  work.write("fx/b.frag", "vec4 shade(vec2 p) { return texture(a, p); }");
  work.write("fx/c.frag", "vec4 shade(vec2 p) { return vec4(.4); }");
  work.write("fx/show.frag", "vec4 shade(vec2 p) { return b; }");
  work.write("fx/effect.toml", R"(pass = [
  { shader = "a.frag" },
  { shader = "b.frag", inputs.a = {} },
  { shader = "c.frag", onto = "a", blend = "add" },
  { shader = "show.frag", inputs.b = { local = true } },
])");
  work.ok("starfx render fx --size 2x2 -o a.png");
  CHECK(pixel(work.image("a.png")).r == 51);
}

}  // namespace starfx::test

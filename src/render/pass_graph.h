#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "base/geometry.h"
#include "effect/effect.h"
#include "render/timeline.h"

namespace starfx {

/// The conditions under which one effect of a chain runs.
struct Setting {
  Size size;
  Rational fps;
  std::optional<FrameRange> loop;
  bool transparent = false;
  bool post = false;   ///< It is given the picture of the effect before it.
  bool whole = false;  ///< The effect after it needs its whole picture at once.
};

/// What can be worked out about an effect's passes before anything is drawn. It throws an InputError if they do
/// not fit together. The effect must outlive it.
class PassGraph {
 public:
  static constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max();

  /// A texture that passes draw into, with its earlier versions.
  struct Target {
    const Pass* owner = nullptr;
    int versions = 1;
    std::int64_t lead = 0;  ///< How many steps before the wanted one it must start to be drawn.
    bool tiled = false;     ///< It holds one tile at a time.
    bool jittered = false;  ///< Its picture already moves with the sample's place in the pixel.
  };

  struct Read {
    enum class From { target, channel, picture, nothing };

    const Input* input = nullptr;
    From from = From::nothing;
    std::size_t index = 0;  ///< Of the target or channel.
  };

  /// An enabled pass.
  struct Node {
    const Pass* pass = nullptr;
    std::size_t target = 0;
    std::vector<Read> reads;
    bool jitters = false;  ///< Its `pixel` moves with the sample.
  };

  PassGraph(const Effect& effect, const Setting& setting);

  const Effect& effect() const { return *effect_; }
  const Setting& setting() const { return setting_; }
  const Timeline& timeline() const { return timeline_; }
  const std::vector<Target>& targets() const { return targets_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  std::size_t final_target() const { return nodes_.back().target; }

  /// The steps of the past that a frame depends on, or `unbounded`.
  std::int64_t memory() const;
  bool needs_whole_picture() const;
  TextureKind kind_of(const Read& read) const;

  /// The names that expressions can use.
  Variables variables_at(double time) const;
  Size size_of(const Target& target, const Variables& variables) const;

 private:
  void add_nodes();
  Read resolve(const Input& input) const;
  void check_reads(const Node& node) const;
  void check_final_target() const;
  void count_versions();
  void find_leads();
  void extend_leads(const Node& node, const std::vector<std::int64_t>& own_memories, bool is_cycle);
  std::int64_t own_memory(std::size_t target) const;
  void find_tiled_targets();
  void find_jitter();

  const Effect* effect_;
  Setting setting_;
  Timeline timeline_;
  std::vector<Target> targets_;
  std::vector<Node> nodes_;
};

}  // namespace starfx

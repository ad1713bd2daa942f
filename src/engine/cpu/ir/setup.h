#pragma once

#include <span>
#include <unordered_map>

#include "engine/cpu/ir/abi.h"
#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

/// The part of an analysed graph that is the same for a whole draw. It runs once, so it is interpreted.
class Setup {
 public:
  explicit Setup(const Region& region);

  /// Where a node's value, or a table's first element, is in what `run` gives.
  std::size_t position(const Node& node) const { return positions_.at(&node); }
  std::vector<std::uint32_t> run(std::span<const std::uint32_t> uniforms, std::span<const Buffer> buffers) const;

 private:
  const Region& region_;
  std::unordered_map<const Node*, std::size_t> positions_;
};

}  // namespace starfx::cpu

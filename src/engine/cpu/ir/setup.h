#pragma once

#include <span>
#include <unordered_map>

#include "engine/cpu/ir/abi.h"
#include "engine/cpu/ir/graph.h"

namespace starfx::cpu {

/// The part of an analysed graph that is the same for a whole draw. It runs once a draw, so it is interpreted.
/// It copies what it needs, and may outlive the graph.
class Setup {
 public:
  explicit Setup(const Region& region);

  /// Where a node's value, or a table's first element, is in what `run` returns.
  std::size_t position(const Node& node) const { return positions_.at(node.id); }
  /// Returns the words for a kernel's `setup` argument. Thread-safe.
  std::vector<std::uint32_t> run(std::span<const std::uint32_t> uniforms, std::span<const Buffer> buffers) const;

 private:
  /// Computes one word. The step at index i writes the word at position i.
  struct Step {
    Op op = Op::bitcast;
    Type operand_type = Type::integer;
    std::uint32_t immediate = 0;            ///< The node's own, or for a lookup the table's last index.
    std::array<std::size_t, 3> operands{};  ///< Positions of words.
  };

  /// Gives a constant a new word.
  std::size_t place_operand(Value value);

  std::unordered_map<std::uint32_t, std::size_t> positions_;  ///< By node id.
  std::vector<Step> steps_;
  std::vector<std::uint32_t> initial_words_;  ///< Room for the steps' results, and then their constants.
};

}  // namespace starfx::cpu

#include "engine/cpu/ir/setup.h"

#include <algorithm>

#include "engine/cpu/ir/evaluation.h"

namespace starfx::cpu {

Setup::Setup(const Region& region) : region_(region) {
  for (std::size_t next = 0; const Node* node : region.nodes) {
    positions_[node] = next;
    next += node->op == Op::table ? node->detail : 1;
  }
}

std::vector<std::uint32_t> Setup::run(std::span<const std::uint32_t> uniforms,
                                      std::span<const Buffer> buffers) const {
  std::vector<std::uint32_t> words;
  const auto bits_of = [&](Value value) { return value.node() ? words[position(*value.node())] : value.bits(); };
  for (const Node* node : region_.nodes) {
    const Values& operands = node->operands;
    if (node->op == Op::uniform) {
      words.push_back(node->detail < uniforms.size() ? uniforms[node->detail] : 0);
    } else if (node->op == Op::table) {
      for (const Value& element : operands) words.push_back(bits_of(element));
    } else if (node->op == Op::lookup) {
      const Values& elements = operands[0].node()->operands;
      words.push_back(bits_of(elements[std::min<std::size_t>(bits_of(operands[1]), elements.size() - 1)]));
    } else if (node->op == Op::fetch) {
      const Buffer& buffer = buffers[node->detail];
      words.push_back(buffer.words[std::min(bits_of(operands[0]), buffer.last)]);
    } else {
      Bits bits{};
      std::ranges::transform(operands, bits.begin(), bits_of);
      words.push_back(evaluate(node->op, operands.back().type(), bits));
    }
  }
  return words;
}

}  // namespace starfx::cpu

#include "engine/cpu/ir/setup.h"

#include <algorithm>

#include "engine/cpu/ir/evaluation.h"

namespace starfx::cpu {

Setup::Setup(const Region& region) {
  std::size_t results = 0;
  for (const Node* node : region.nodes) {
    positions_[node->id] = results;
    results += node->op == Op::table ? node->immediate : 1;
  }
  initial_words_.resize(results);

  for (const Node* node : region.nodes) {
    const Values& operands = node->operands;
    if (node->op == Op::table) {
      // A bitcast copies its operand.
      for (const Value& element : operands)
        steps_.push_back({.op = Op::bitcast, .operands = {place_operand(element)}});
      continue;
    }
    Step step{.op = node->op,
              .immediate = node->op == Op::lookup ? operands[0].node()->immediate - 1 : node->immediate};
    if (!operands.empty()) step.operand_type = operands.back().type();
    for (std::size_t i = 0; i < operands.size(); ++i) step.operands.at(i) = place_operand(operands[i]);
    steps_.push_back(step);
  }
}

std::size_t Setup::place_operand(Value value) {
  if (value.node()) return position(*value.node());
  initial_words_.push_back(value.bits());
  return initial_words_.size() - 1;
}

std::vector<std::uint32_t> Setup::run(std::span<const std::uint32_t> uniforms,
                                      std::span<const Buffer> buffers) const {
  std::vector<std::uint32_t> words = initial_words_;
  for (std::size_t at = 0; at < steps_.size(); ++at) {
    const Step& step = steps_[at];
    const auto [a, b, c] = step.operands;
    if (step.op == Op::uniform) {
      words[at] = step.immediate < uniforms.size() ? uniforms[step.immediate] : 0;
    } else if (step.op == Op::lookup) {
      words[at] = words[a + std::min(words[b], step.immediate)];
    } else if (step.op == Op::fetch) {
      const Buffer& buffer = buffers[step.immediate];
      words[at] = buffer.words[std::min(words[a], buffer.last)];
    } else {
      words[at] = evaluate(step.op, step.operand_type, {words[a], words[b], words[c]});
    }
  }
  return words;
}

}  // namespace starfx::cpu

#include "engine/cpu/ir/schedule.h"

#include <algorithm>
#include <span>

namespace starfx::cpu {
namespace {

/// Looking further ahead keeps more values alive than there are registers.
constexpr std::ptrdiff_t lookahead = 16;
constexpr int unscheduled = INT32_MAX;

// In half cycles. A gather counts as a division.
constexpr int integer_latency = 2;
constexpr int real_latency = 8;
constexpr int divider_latency = 14;
constexpr int divider_busy_time = 22;  // For each register.

/// List scheduling, with times in half cycles of a processor that starts two vector instructions a cycle.
class Scheduler {
 public:
  Scheduler(std::size_t nodes, int registers) : registers_(registers), ready_at_(nodes) {}

  void schedule(Region& region) {
    auto start = region.nodes.begin();
    for (auto next = start; next != region.nodes.end(); ++next) {
      if (is_pure((*next)->op)) continue;
      reorder({start, next});
      start = next + 1;
      for (Region* side : (*next)->sides) {
        if (side) schedule(*side);
      }
    }
    reorder({start, region.nodes.end()});
  }

 private:
  static bool uses_divider(const Node& node) { return node.op == Op::divide || node.op == Op::sqrt; }
  static bool is_free(const Node& node) { return node.op == Op::bitcast || node.op == Op::canonical_bitcast; }
  int copies(const Node& node) const { return node.is_varying ? registers_ : 1; }

  int latency(const Node& node) const {
    if (uses_divider(node) || node.op == Op::fetch || node.op == Op::lookup)
      return divider_latency + divider_busy_time * copies(node);
    if (is_free(node)) return 0;
    return node.type == Type::real ? real_latency : integer_latency;
  }

  int earliest_start(const Node& node) const {
    int time = uses_divider(node) ? std::max(now_, divider_free_at_) : now_;
    for (const Value& operand : node.operands)
      time = std::max(time, operand.node() ? ready_at_[operand.node()->id] : 0);
    return time;
  }

  /// Takes whichever node can start first, and of equals the one that was written first.
  void reorder(std::span<Node*> run) {
    for (const Node* node : run) ready_at_[node->id] = unscheduled;
    for (auto next = run.begin(); next != run.end(); ++next) {
      const auto best = std::ranges::min_element(next, next + std::min(lookahead, run.end() - next), {},
                                                 [&](const Node* node) { return earliest_start(*node); });
      std::rotate(next, best, best + 1);
      const Node& node = **next;
      now_ = earliest_start(node);
      ready_at_[node.id] = now_ + latency(node);
      if (uses_divider(node)) divider_free_at_ = now_ + divider_busy_time * copies(node);
      if (!is_free(node)) now_ += copies(node);
    }
  }

  int registers_;
  int now_ = 0;
  int divider_free_at_ = 0;
  std::vector<int> ready_at_;
};

}  // namespace

void schedule(Graph& graph, int registers) { Scheduler(graph.size(), registers).schedule(graph.body()); }

}  // namespace starfx::cpu

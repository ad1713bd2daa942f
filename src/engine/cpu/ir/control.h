#pragma once

#include <functional>
#include <map>

#include "engine/cpu/ir/graph.h"

// Control flow as one pixel sees it. Masks appear only when machine code is made.
namespace starfx::cpu {

/// A branch or a loop that is being built. Nodes go into its first side from its construction on.
class Construct {
 protected:
  Construct(Graph& graph, Op op);

  void open_second_side();
  /// Adds it to the enclosing region. That is done last, so that nodes that were hoisted out of it come before it.
  void finish(Value condition);
  Value condition() const { return node_.operands.front(); }
  bool is_inside(Value value) const;
  /// `inside` is for a value that the sides use, rather than one that they leave behind.
  Value join(Op op, Type type, Values operands, std::uint32_t immediate = 0, bool inside = false);

 private:
  Graph& graph_;
  Node& node_;
};

class Branch : Construct {
 public:
  /// `condition` must not be a constant.
  explicit Branch(Value condition)
      : Construct(*condition.node()->region->graph, Op::branch), condition_(condition) {}

  void otherwise() { open_second_side(); }
  void close() { finish(condition_); }
  /// After `close`: `first` for the pixels that took the first side, and `second` for the rest.
  Value merge(Value first, Value second);

 private:
  Value condition_;
  std::map<std::pair<Node*, Node*>, Value> merged_;
};

/// Its body runs at least once.
class Loop : Construct {
 public:
  explicit Loop(Graph& graph) : Construct(graph, Op::loop) {}

  /// `first` in the first iteration, and after that what `set_next` was given.
  Value carry(Value first) { return join(Op::carried, first.type(), {first, first}, 0, true); }
  static void set_next(Value carried, Value next) { carried.node()->operands[1] = next; }
  void close(Value again) { finish(again); }
  /// After `close`: what `value` was in each pixel's last iteration.
  Value result(Value value);

 private:
  std::map<Node*, Value> results_;
};

/// `first()` where `condition` holds, and `second()` elsewhere. A block skips a side that none of its pixels takes.
Values either(Value condition, const std::function<Values()>& first, const std::function<Values()>& second);
void only_if(Value condition, const std::function<void()>& action);

}  // namespace starfx::cpu

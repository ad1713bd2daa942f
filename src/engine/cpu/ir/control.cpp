#include "engine/cpu/ir/control.h"

#include "engine/cpu/ir/operations.h"

namespace starfx::cpu {

Construct::Construct(Graph& graph, Op op)
    : graph_(graph), node_(graph.make(op, Type::none, {}, 0, *graph.open_.back())) {
  node_.sides[0] = &graph_.open(&node_);
}

void Construct::open_second_side() {
  graph_.close();
  node_.sides[1] = &graph_.open(&node_);
}

void Construct::finish(Value condition) {
  graph_.close();
  node_.operands = {condition};
  node_.region->nodes.push_back(&node_);
}

bool Construct::is_inside(Value value) const { return value.node() && value.node()->region->owner == &node_; }

Value Construct::join(Op op, Type type, Values operands, std::uint32_t immediate, bool inside) {
  Node& joined = graph_.make(op, type, std::move(operands), immediate, inside ? *node_.sides[0] : *node_.region);
  joined.owner = &node_;
  return node_.joins.emplace_back(&joined)->value();
}

Value Branch::merge(Value first, Value second) {
  if (!is_inside(first) && !is_inside(second)) {
    if (first.is_nothing() || second.is_nothing()) return first.is_nothing() ? second : first;
    return select(condition_, first, second);
  }
  if (first.is_constant() || second.is_constant())
    return join(Op::merge, first.type(), {condition_, first, second});
  // Copies of a value stay one value, so that later branches see no difference between them.
  Value& merged = merged_[{first.node(), second.node()}];
  if (!merged.is_nothing()) return merged;
  if (second.is_nothing()) return merged = join(Op::escape, first.type(), {first}, 0);
  if (first.is_nothing()) return merged = join(Op::escape, second.type(), {second}, 1);
  return merged = join(Op::merge, first.type(), {condition_, first, second});
}

Value Loop::result(Value value) {
  if (!is_inside(value)) return value;
  Value& result = results_[value.node()];
  if (result.is_nothing()) result = join(Op::result, value.type(), {value, condition()});
  return result;
}

Values either(Value condition, const std::function<Values()>& first, const std::function<Values()>& second) {
  if (condition.is_constant()) return condition.bits() ? first() : second();
  Branch branch(condition);
  Values values = first();
  branch.otherwise();
  const Values others = second();
  branch.close();
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = branch.merge(values[i], others[i]);
  return values;
}

void only_if(Value condition, const std::function<void()>& action) {
  const auto act = [&] {
    action();
    return Values();
  };
  either(condition, act, [] { return Values(); });
}

}  // namespace starfx::cpu

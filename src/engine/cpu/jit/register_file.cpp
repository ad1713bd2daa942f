#include "engine/cpu/jit/register_file.h"

namespace starfx::cpu {

/// A uniform value is loaded where it is used, since most instructions can take it straight from memory.
Register RegisterFile::natural(Value value) const {
  if (value.is_constant()) return code_.constant(value);
  const Node& node = *value.node();
  if (!is_uniform(value)) return of(node);
  return node.op == Op::table ? memory_.address(setup_argument, setup_.position(node))
                              : memory_.load(setup_argument, setup_.position(node), node.type);
}

Register RegisterFile::wide(Value value) {
  if (value.is_constant()) return code_.constant(value, true);
  if (is_varying(value)) return natural(value);
  Entry& entry = entries_[value.node()->id];
  if (entry.widened_in != code_.block()) entry = {entry.own, code_.widened(natural(value)), code_.block()};
  return entry.widened;
}

}  // namespace starfx::cpu

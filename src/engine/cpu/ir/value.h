#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace starfx::cpu {

struct Node;

/// Reals and integers have 32 bits. An integer has no sign of its own: each operation says how it reads one.
enum class Type : std::uint8_t { none, real, integer, boolean };

/// One scalar of one pixel: a constant, or the result of a node. By default it is nothing, which stands for a value
/// that no pixel will read. `==` asks whether two are the same value; `equal` compares them in the shader.
class Value {
 public:
  Value() = default;
  Value(Type type, std::uint32_t bits) : bits_(bits), type_(type) {}
  Value(float number) : Value(Type::real, std::bit_cast<std::uint32_t>(number)) {}
  Value(std::int32_t number) : Value(Type::integer, static_cast<std::uint32_t>(number)) {}
  Value(std::uint32_t number) : Value(Type::integer, number) {}
  Value(bool truth) : Value(Type::boolean, truth ? 1 : 0) {}
  Value(Node* node, Type type) : node_(node), type_(type) {}

  Type type() const { return type_; }
  /// Null for a constant.
  Node* node() const { return node_; }
  bool is_nothing() const { return type_ == Type::none; }
  bool is_constant() const { return !node_ && !is_nothing(); }
  std::uint32_t bits() const { return bits_; }
  float real() const { return std::bit_cast<float>(bits_); }

  bool operator==(const Value&) const = default;

 private:
  Node* node_ = nullptr;
  std::uint32_t bits_ = 0;
  Type type_ = Type::none;
};

inline const Value not_a_number(Type::real, 0x7fc00000);

/// A vector, matrix, array or struct, as its scalars in order.
using Values = std::vector<Value>;

}  // namespace starfx::cpu

#pragma once

#include <map>
#include <set>

#include "base/error.h"
#include "engine/cpu/ir/value.h"
#include "glsl/spirv.h"

namespace starfx::cpu {

using glsl::spirv::Id;
using glsl::spirv::Instruction;
using SpirvOp = spv::Op;

/// For what a shader may hold and the engine cannot run.
InputError unsupported(std::string_view feature);

/// The blocks that a branch may lead to.
std::vector<Id> successors(const Instruction& instruction);

/// Answers questions about a SPIR-V module's ids and types.
class ModuleIndex {
 public:
  explicit ModuleIndex(std::span<const std::uint32_t> words);

  const std::vector<Instruction>& code() const { return listing_.instructions; }
  Id id_limit() const { return listing_.id_limit(); }
  Id entry_point() const { return entry_point_; }
  std::size_t position(Id id) const { return positions_[id]; }
  const Instruction& definition(Id id) const { return code()[position(id)]; }
  /// The label of the block that holds the instruction at `position`.
  Id block_at(std::size_t position) const { return blocks_[position]; }
  std::string name(Id id) const { return names_.contains(id) ? names_.at(id) : ""; }
  /// How many branches lead to a block.
  int ways_into(Id label) const { return ways_into_[label]; }
  bool is_flat(Id variable) const { return flat_.contains(variable); }

  Id type_of(Id value) const { return definition(value).type; }
  Id pointee(Id pointer) const { return definition(type_of(pointer)).operands[1]; }
  spv::StorageClass storage(Id pointer) const {
    return static_cast<spv::StorageClass>(definition(type_of(pointer)).operands[0]);
  }
  /// The variable or parameter that `pointer` leads into.
  Id root(Id pointer) const;

  /// A zero for each scalar of the type. A sampler is one integer.
  const Values& zeros(Id type) const;
  std::size_t size(Id type) const { return zeros(type).size(); }
  /// The components, columns or elements of a vector, matrix or array.
  std::size_t length(Id type) const;

  struct Part {
    Id type;
    std::size_t offset;  ///< In scalars.
  };
  Part part(Id type, std::size_t index) const;
  /// Follows indices that are literal numbers.
  Part part(Id type, std::span<const std::uint32_t> path) const;

 private:
  glsl::spirv::Listing listing_;
  Id entry_point_ = 0;
  std::vector<std::size_t> positions_;
  std::vector<Id> blocks_;
  std::vector<int> ways_into_;
  std::map<Id, std::string> names_;
  std::set<Id> flat_;
  mutable std::map<Id, Values> zeros_;
};

}  // namespace starfx::cpu

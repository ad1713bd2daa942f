#include "glsl/spirv.h"

#include <cstring>

namespace starfx::glsl::spirv {

std::string Instruction::text(std::size_t first) const { return reinterpret_cast<const char*>(&operands[first]); }

Listing decode(std::span<const std::uint32_t> words) {
  constexpr std::size_t header_length = 5;
  Listing listing{.header = Words(words.begin(), words.begin() + header_length)};
  for (auto next = words.begin() + header_length; next != words.end();) {
    const auto end = next + (*next >> spv::WordCountShift);
    Instruction instruction{.op = static_cast<Op>(*next++ & spv::OpCodeMask)};
    bool has_result = false;
    bool has_type = false;
    spv::HasResultAndType(instruction.op, &has_result, &has_type);
    if (has_type) instruction.type = *next++;
    if (has_result) instruction.result = *next++;
    instruction.operands.assign(next, end);
    listing.instructions.push_back(std::move(instruction));
    next = end;
  }
  return listing;
}

Words encode(const Listing& listing) {
  Words words = listing.header;
  for (const Instruction& instruction : listing.instructions) {
    const std::size_t start = words.size();
    words.push_back(static_cast<std::uint32_t>(instruction.op));
    if (instruction.type) words.push_back(instruction.type);
    if (instruction.result) words.push_back(instruction.result);
    words.insert(words.end(), instruction.operands.begin(), instruction.operands.end());
    words[start] |= static_cast<std::uint32_t>(words.size() - start) << spv::WordCountShift;
  }
  return words;
}

Instruction name_instruction(Id target, std::string_view name) {
  Words operands(2 + name.size() / sizeof(Id));
  operands[0] = target;
  std::memcpy(&operands[1], name.data(), name.size());
  return {.op = Op::OpName, .operands = std::move(operands)};
}

}  // namespace starfx::glsl::spirv

#pragma once

#include <algorithm>
#include <iterator>
#include <string_view>

#include "base/error.h"
#include "base/text.h"

namespace starfx {

/// "unknown `kind` 'given'", with the nearest of `choices`, and all of them if they are few.
InputError unknown_name(std::string_view kind, std::string_view given, const Strings& choices);

/// The position of `given` in `choices`.
std::size_t choose(std::string_view kind, std::string_view given, const Strings& choices);

/// The functions below work on tables: ranges whose rows have a `name`.
template <class Table>
Strings names_in(const Table& table) {
  Strings names;
  for (const auto& row : table) names.emplace_back(row.name);
  return names;
}

template <class Table>
auto* find_named(Table& table, std::string_view name) {
  const auto row = std::ranges::find_if(table, [&](const auto& candidate) { return candidate.name == name; });
  return row == std::end(table) ? nullptr : &*row;
}

template <class Table>
auto& require_named(Table& table, std::string_view kind, std::string_view name) {
  if (auto* row = find_named(table, name)) return *row;
  throw unknown_name(kind, name, names_in(table));
}

}  // namespace starfx

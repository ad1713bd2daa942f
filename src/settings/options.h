#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "settings/settings.h"

namespace starfx {

/// One setting. Its flag, its help, its preset key and its saved form all derive from this.
struct Option {
  enum class Kind {
    flag,  ///< Takes no value on the command line.
    single,
    list,   ///< Repeatable. Flags add to a preset's.
    chain,  ///< Repeatable. Flags replace a preset's.
  };

  /// Paths in the text are relative to `folder`.
  using Read = std::function<void(Settings&, const std::string& text, const Path& folder)>;
  /// Returns nothing for a setting that is not in use.
  using Write = std::function<Strings(const Settings&, const Path& folder)>;

  std::string_view name;
  std::string_view value_name;
  std::string_view group;
  std::string_view help;
  Read read;
  Write write;
  Kind kind = Kind::single;
  std::string_view short_flag;

  bool is_repeatable() const { return kind == Kind::list || kind == Kind::chain; }
};

/// Options of this group say how to get the work done, not what it is. They are never saved.
constexpr std::string_view running_group = "Running";

const std::vector<Option>& options();

/// An option's text, with where it was written.
struct GivenOption {
  std::string name;
  std::string text;
  std::string origin;
};

/// Applies everything that one preset gives. It overrides what `settings` held.
void apply_options(Settings& settings, const std::vector<GivenOption>& given, const Path& folder);

/// The same for the command line.
void apply_flags(Settings& settings, const std::vector<GivenOption>& given);

}  // namespace starfx

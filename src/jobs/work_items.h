#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/shard.h"
#include "settings/options.h"

namespace starfx {

/// One preset, shader file or effect of a batch or a test run.
struct WorkItem {
  std::string name;  ///< Its outputs are named after this.
  std::string source;
  bool is_preset = false;

  /// Its own settings under the command line's.
  Settings settings(const std::vector<GivenOption>& flags) const;
};

/// A folder stands for the presets in it, and with `take_shaders` for its shader files and effect folders too.
/// The items come in order of name. Two with one name, or none at all, are an InputError.
std::vector<WorkItem> find_work_items(const Strings& operands, bool take_shaders);

std::vector<WorkItem> items_of_shard(const std::vector<WorkItem>& items, std::optional<Shard> shard);

/// Has the shader compiler set itself up, so that each item's own process need not.
void prepare_for_items();

}  // namespace starfx

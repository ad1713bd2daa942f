#include "render/pass_graph.h"

#include <algorithm>
#include <cmath>

#include "base/choices.h"

namespace starfx {
namespace {

using From = PassGraph::Read::From;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double max_target_side = 1 << 20;
constexpr double max_finite_memory = 1e9;

std::int64_t step_rate(const Effect& effect) {
  return effect.step_rate.given() ? std::llround(effect.step_rate.evaluate(effect.variables_at(0), 1, 10000)) : 0;
}

std::int64_t add_steps(std::int64_t a, std::int64_t b) {
  return a > PassGraph::unbounded - b ? PassGraph::unbounded : a + b;
}

void check_keeping(const PassGraph::Target& target) {
  const Pass& pass = *target.owner;
  if (pass.keep && (pass.when != Schedule::step || pass.antialias || target.versions > 1)) {
    throw InputError(
        "pass '{}' keeps its picture, so it needs when = \"step\", no antialias, and no reader of its past",
        pass.name);
  }
}

bool is_frame_sized(const Pass& pass) { return !pass.width.given() && pass.scale.text == "1"; }

}  // namespace

PassGraph::PassGraph(const Effect& effect, const Setting& setting)
    : effect_(&effect), setting_(setting), timeline_(setting.fps, setting.loop, step_rate(effect)) {
  in_context(effect.name, [this] {
    add_nodes();
    for (Node& node : nodes_) {
      in_context(fmt::format("pass '{}'", node.pass->name), [&] {
        for (const Input& input : node.pass->inputs) node.reads.push_back(resolve(input));
        check_reads(node);
      });
    }
    check_final_target();
    count_versions();
    for (const Target& target : targets_) check_keeping(target);
  });
  find_leads();
  find_tiled_targets();
  find_jitter();
}

std::int64_t PassGraph::memory() const { return std::ranges::max(targets_, {}, &Target::lead).lead; }

bool PassGraph::needs_whole_picture() const {
  return std::ranges::any_of(nodes_, [this](const Node& node) {
    return std::ranges::any_of(node.reads, [&](const Read& read) {
      return read.from == From::picture && !(read.input->local && targets_[node.target].tiled);
    });
  });
}

TextureKind PassGraph::kind_of(const Read& read) const {
  if (read.from == From::target) return targets_[read.index].owner->kind;
  return read.from == From::channel ? effect_->channels[read.index].media.kind : read.input->kind;
}

Variables PassGraph::variables_at(double time) const {
  Variables variables = effect_->variables_at(time);
  variables.insert({{"frame_width", setting_.size.width},
                    {"frame_height", setting_.size.height},
                    {"loop_steps", static_cast<double>(timeline_.loop_steps())},
                    {"transparent", setting_.transparent},
                    {"unbounded", infinity}});
  return variables;
}

Size PassGraph::size_of(const Target& target, const Variables& variables) const {
  const Pass& pass = *target.owner;
  // The margin keeps 1920 x (1 / 2.5) from rounding up to 769.
  const auto pixels = [](double length) { return std::max(1, static_cast<int>(std::ceil(length - 1e-6))); };
  if (pass.width.given()) {
    return {pixels(pass.width.evaluate(variables, 0, max_target_side)),
            pixels(pass.height.evaluate(variables, 0, max_target_side))};
  }
  const double scale = pass.scale.evaluate(variables, 0, 16);
  return {pixels(scale * setting_.size.width), pixels(scale * setting_.size.height)};
}

void PassGraph::add_nodes() {
  for (const Pass& pass : effect_->passes) {
    const auto enabled_at = [&](double time) {
      return pass.enabled.evaluate(variables_at(time), -infinity, infinity) != 0;
    };
    if (!std::ranges::any_of(effect_->key_times(), enabled_at) || (setting_.post && pass.target() == picture_name))
      continue;
    if (std::ranges::count(nodes_, pass.name, [](const Node& node) { return node.pass->name; }) > 0)
      throw InputError("two passes named '{}' are enabled at once", pass.name);
    if (pass.onto.empty()) targets_.push_back({.owner = &pass});
    const auto target =
        std::ranges::find(targets_, pass.target(), [](const Target& each) { return each.owner->name; });
    if (target == targets_.end()) {
      require_named(effect_->passes, "pass", pass.onto);
      throw InputError("pass '{}' draws onto '{}', which must be an earlier, enabled pass with its own target",
                       pass.name, pass.onto);
    }
    if (target->owner->antialias && !pass.onto.empty())
      throw InputError("no pass can draw onto '{}', which is antialiased", pass.onto);
    nodes_.push_back({.pass = &pass, .target = static_cast<std::size_t>(target - targets_.begin())});
  }
  if (nodes_.empty()) throw InputError("no pass is enabled");
}

PassGraph::Read PassGraph::resolve(const Input& input) const {
  if (input.source.empty()) return {&input, From::nothing};
  if (setting_.post && (input.source == picture_name || input.source == effect_->picture_channel))
    return {&input, From::picture};
  if (const Channel* channel = find_named(effect_->channels, input.source)) {
    return {&input, From::channel, static_cast<std::size_t>(channel - effect_->channels.data())};
  }
  const Pass* pass = find_named(effect_->passes, input.source);
  if (!pass) {
    Strings sources = names_in(effect_->passes);
    for (const Channel& channel : effect_->channels) sources.push_back(channel.name);
    sources.emplace_back(picture_name);
    throw unknown_name("input", input.source, sources);
  }
  const auto target =
      std::ranges::find(targets_, pass->target(), [](const Target& each) { return each.owner->name; });
  if (target == targets_.end()) return {&input, From::nothing};
  return {&input, From::target, static_cast<std::size_t>(target - targets_.begin())};
}

/// These rules are what keeps a frame from depending on the frames that were rendered before it.
void PassGraph::check_reads(const Node& node) const {
  const Pass& reader = *targets_[node.target].owner;
  for (const auto& [input, from, index] : node.reads) {
    const Pass* source = from == From::target ? targets_[index].owner : nullptr;
    const bool has_past = source && source->when == Schedule::step;
    if (input->age > 0 && !has_past && from != From::nothing) {
      throw InputError("'{}' has no past to read; that takes when = \"step\"", input->source);
    }
    if (input->local && (node.pass->points || from == From::channel || !is_frame_sized(reader) ||
                         (source && !is_frame_sized(*source)))) {
      throw InputError("a local input such as '{}' must join two passes that cover the whole frame", input->name);
    }
    if (from == From::picture && reader.when == Schedule::once)
      throw InputError("a pass drawn once cannot read the picture");
    if (!source) continue;
    if (source->when > reader.when)
      throw InputError("'{}' is drawn more often than this pass, which cannot read it", input->source);
    if (index == node.target && node.pass != source)
      throw InputError("a pass cannot read the target that it draws onto");
    if (!has_past && source >= node.pass) {
      throw InputError("'{}' is not drawn yet; to read its past, give it when = \"step\"", input->source);
    }
  }
}

void PassGraph::check_final_target() const {
  const Pass& owner = *targets_[final_target()].owner;
  if (owner.when != Schedule::frame || owner.format || !is_frame_sized(owner)) {
    throw InputError("pass '{}' draws the frame, so it takes no 'when', 'format', 'scale' or size", owner.name);
  }
}

void PassGraph::count_versions() {
  for (Target& target : targets_) target.versions = std::max(1, target.owner->discard_keeps);
  for (const Node& node : nodes_) {
    for (const auto& [input, from, index] : node.reads) {
      if (from != From::target) continue;
      const int being_drawn = index == node.target ? 1 : 0;
      targets_[index].versions = std::max(targets_[index].versions, input->age + 1 + being_drawn);
    }
  }
}

std::int64_t PassGraph::own_memory(std::size_t target) const {
  if (targets_[target].owner->discard_keeps > 0) return unbounded;
  const Node& node = *std::ranges::find(nodes_, target, &Node::target);
  const auto is_itself = [&](const Read& read) { return read.from == From::target && read.index == target; };
  if (!node.pass->keep && std::ranges::none_of(node.reads, is_itself)) return 0;
  double steps = 0;
  for (const double time : effect_->key_times())
    steps = std::max(steps, node.pass->memory.evaluate(variables_at(time), 0, infinity));
  return steps > max_finite_memory ? unbounded : std::llround(std::ceil(steps));
}

/// A source must start as early as its reader, plus the age read, plus its own memory. Leads that are still growing
/// after a round for each target belong to a cycle of passes, which never forgets.
void PassGraph::find_leads() {
  std::vector<std::int64_t> own;
  for (std::size_t target = 0; target < targets_.size(); ++target)
    own.push_back(targets_[target].lead = own_memory(target));
  for (std::size_t round = 0; round < 3 * targets_.size(); ++round) {
    for (const Node& node : nodes_) extend_leads(node, own, round >= targets_.size());
  }
}

void PassGraph::extend_leads(const Node& node, const std::vector<std::int64_t>& own_memories, bool is_cycle) {
  const Target& reader = targets_[node.target];
  for (const auto& [input, from, index] : node.reads) {
    if (from != From::target || index == node.target || targets_[index].owner->when != Schedule::step) continue;
    const bool drawn_later = reader.owner->when == Schedule::step && targets_[index].owner > node.pass;
    const std::int64_t lead =
        add_steps(add_steps(reader.lead, input->age + (drawn_later ? 1 : 0)), own_memories[index]);
    if (lead > targets_[index].lead) targets_[index].lead = is_cycle ? unbounded : lead;
  }
}

void PassGraph::find_tiled_targets() {
  for (Target& target : targets_)
    target.tiled = !setting_.whole && target.owner->when == Schedule::frame && is_frame_sized(*target.owner);
  for (std::size_t round = 0; round < targets_.size(); ++round) {
    for (const Node& node : nodes_) {
      for (const auto& [input, from, index] : node.reads) {
        if (from == From::target && !(input->local && targets_[node.target].tiled)) targets_[index].tiled = false;
      }
    }
  }
}

/// A pass that samples a jittered picture must not jitter again, or the pixel's footprint would double.
void PassGraph::find_jitter() {
  for (Target& target : targets_) target.jittered = target.owner->antialias;
  for (Node& node : nodes_) {
    Target& target = targets_[node.target];
    if (target.owner->when != Schedule::frame || target.owner->width.given()) {
      node.jitters = target.owner->antialias;
      continue;
    }
    node.jitters = std::ranges::none_of(node.reads, [this](const Read& read) {
      return !read.input->local &&
             (read.from == From::picture || (read.from == From::target && targets_[read.index].jittered));
    });
    target.jittered = true;
  }
}

}  // namespace starfx

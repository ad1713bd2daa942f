#include "jobs/render/effect_chain.h"

#include <span>

#include "base/choices.h"
#include "import/effect_folder.h"
#include "import/import.h"
#include "render/pass_interface.h"
#include "settings/option_values.h"

namespace starfx {
namespace {

/// Finds a parameter or channel by the name that users give it: NAME, or POST.NAME.
template <class Member>
Member& find_member(std::vector<Effect>& chain, std::vector<Member> Effect::*members, std::string_view kind,
                    const std::string& name) {
  Strings known;
  for (Effect& effect : chain) {
    for (Member& member : effect.*members) {
      known.push_back(&effect == chain.data() ? member.name : effect.name + "." + member.name);
      if (known.back() == name) return member;
    }
  }
  // Channels can be numbered too.
  auto& own = chain.front().*members;
  if (kind == "channel" && name.size() == 1 && !find_named(own, "0") &&
      static_cast<std::size_t>(name[0] - '0') < own.size())
    return own[name[0] - '0'];
  const auto in_post =
      std::ranges::find_if(known, [&](const std::string& each) { return each.ends_with("." + name); });
  throw unknown_name(kind, name, in_post == known.end() ? known : Strings{*in_post});
}

void add_post(std::vector<Effect>& chain, Effect post) {
  if (!post.takes_picture()) throw InputError("{} has no picture input, so it cannot be a post effect", post.name);
  const std::string name = post.name;
  const std::span posts(chain.begin() + 1, chain.end());
  for (int copy = 2; find_named(posts, post.name); ++copy) post.name = fmt::format("{}-{}", name, copy);
  chain.push_back(std::move(post));
}

void supply_channel(std::vector<Effect>& chain, const ChannelSetting& setting) {
  if (has_shader_extension(setting.file)) {
    throw InputError(
        "{0} is a shader; to read it as a buffer, add the line '#pragma channel{1} {0}' to the tab that reads it",
        setting.file.string(), setting.name);
  }
  std::vector<Effect>& sound = chain.front().sound;
  const bool is_for_sound = !sound.empty() && find_named(sound.front().channels, setting.name);
  supply(find_member(is_for_sound ? sound : chain, &Effect::channels, "channel", setting.name), setting);
}

}  // namespace

std::vector<Effect> load_chain(const Settings& settings) {
  if (settings.effect.empty()) {
    throw InputError("name an effect or a preset. The built-in effects are {}",
                     join(built_in_effect_names(), ", "));
  }
  std::vector<Effect> chain{import_effect(settings.effect, settings, settings.dialect)};
  for (const std::string& post : settings.posts) add_post(chain, import_effect(post, settings));

  for (const Assignment& assignment : settings.assignments) {
    in_context(assignment.origin, [&] {
      Parameter& parameter = find_member(chain, &Effect::parameters, "parameter", assignment.name);
      in_context(assignment.name, [&] { parameter.assign(assignment.value); });
    });
  }
  for (const ChannelSetting& setting : settings.channels) {
    in_context("--channel", [&] { supply_channel(chain, setting); });
  }
  return chain;
}

void compile_chain(const std::vector<Effect>& chain) {
  for (const Effect& effect : chain) {
    const PassGraph graph(
        effect, {.size = {1920, 1080}, .fps = {30, 1}, .post = &effect != chain.data() || !effect.stands_alone()});
    const PassInterface interface(graph, 0);
    for (const PassGraph::Node& node : graph.nodes()) interface.compile(node);
    compile_chain(effect.sound);
  }
}

}  // namespace starfx

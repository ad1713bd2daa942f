#include "jobs/effect_chain.h"

#include <span>

#include "core/choices.h"
#include "effect/effect_folder.h"
#include "import/import.h"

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

void supply(Channel& channel, const ChannelSetting& setting) {
  if (!file_exists(setting.file))
    throw InputError("cannot read {}: No such file or directory", setting.file.string());
  channel.media.file = setting.file;
  channel.media.flip = setting.flip.value_or(channel.media.flip);
  channel.filter = setting.filter;
  channel.wrap = setting.wrap;
}

}  // namespace

std::vector<Effect> load_chain(const Settings& settings) {
  if (settings.effect.empty()) {
    throw InputError("name an effect or a preset. The built-in effects are {}",
                     join(built_in_effect_names(), ", "));
  }
  std::vector<Effect> chain{import_effect(settings.effect)};
  for (const std::string& post : settings.posts) add_post(chain, import_effect(post));

  for (const Assignment& assignment : settings.assignments) {
    in_context(assignment.origin, [&] {
      Parameter& parameter = find_member(chain, &Effect::parameters, "parameter", assignment.name);
      in_context(assignment.name, [&] { parameter.assign(assignment.value); });
    });
  }
  for (const ChannelSetting& setting : settings.channels) {
    in_context("--channel",
               [&] { supply(find_member(chain, &Effect::channels, "channel", setting.name), setting); });
  }
  return chain;
}

}  // namespace starfx

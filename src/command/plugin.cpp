// The plugin command. command/plugins.cpp handles the libraries.
#include "command/command.h"
#include "force/bonded_forces.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

template <class List>
std::vector<std::string> ids_with_style(const List& list, const std::string& style) {
  std::vector<std::string> ids;
  for (const auto& item : list) {
    if (item->identity().style == style) ids.push_back(item->id());
  }
  return ids;
}

/// The term that the style is for, if it is a bonded one.
BondedForces* links_of(const Plugins::Style& style, const Simulation& sim) {
  const auto* const kind = std::ranges::find(link_kinds, style.kind, name_of);
  return kind == link_kinds.end() ? nullptr : &BondedForces::of(sim.forces, *kind);
}

/// The IDs of the fixes or computes of that name, or the force style that is or holds it.
std::vector<std::string> users_of(const Plugins::Style& style, const Simulation& sim) {
  if (style.kind == "fix") return ids_with_style(sim.modify.fixes(), style.name);
  if (style.kind == "compute") return ids_with_style(sim.modify.computes(), style.name);
  if (const BondedForces* links = links_of(style, sim); links && links->part_named(style.name))
    return {links->chosen.name};
  const Chosen<PairStyle>& pair = PairForces::of(sim.forces).chosen;
  if (style.kind == "pair" && pair.style && !pair.style->parts_named(style.name).empty()) return {pair.name};
  return {};
}

void load_plugin(Job& job, const Arguments& arguments) {
  for (Plugins::Style* style : job.plugins.open(arguments["file"].word())) {
    if (!style->is_loaded && !users_of(*style, job.sim()).empty()) {
      fail("the plugin has a {} style {}, and another of that name is in use; load it earlier", style->kind,
           style->name);
    }
    job.log.line("Loaded {} from {}", style->label(), arguments["file"].word());
    if (const auto warning = job.plugins.load(*style)) job.log.warn("{}", *warning);
  }
}

void unload_with_users(Job& job, Plugins::Style& style) {
  Simulation& sim = job.sim();
  const bool has_id = style.kind == "fix" || style.kind == "compute";
  for (const std::string& user : users_of(style, sim)) {
    job.log.warn("{} {} is removed with its plugin", style.kind + (has_id ? "" : "_style"), user);
    if (style.kind == "fix") sim.modify.remove_fix(user);
    if (style.kind == "compute") sim.modify.remove_compute(user);
    if (style.kind == "pair") PairForces::of(sim.forces).chosen = {};
    if (BondedForces* links = links_of(style, sim)) links->chosen = {};
  }
  Plugins::unload(style);
  job.log.line("Unloaded {}", style.label());
}

void unload_plugin(Job& job, const Arguments& arguments) {
  const std::string& name = arguments["name"].word();
  std::vector<std::string> names;
  for (Plugins::Style* style : job.plugins.loaded()) {
    if (!arguments["kind"].is(style->kind)) continue;
    if (style->name == name) return unload_with_users(job, *style);
    names.push_back(style->name);
  }
  fail("no plugin has brought a {} style '{}'; {}", arguments["kind"].word(), name,
       suggestion(name, names, "'plugin list' shows those that are loaded"));
}

void clear_plugins(Job& job, const Arguments& /*arguments*/) {
  for (Plugins::Style* style : job.plugins.loaded()) unload_with_users(job, *style);
}

void list_plugins(Job& job, const Arguments& /*arguments*/) {
  const std::vector<Plugins::Style*> styles = job.plugins.loaded();
  job.log.line("Styles from plugins: {}", styles.size());
  for (const Plugins::Style* style : styles) job.log.line("  {}, from {}", style->label(), style->file);
}

const bool plugin_registered = commands().add({
    {"plugin", load_plugin, Stage::any, Effect::changes_settings,
     Syntax("Adds the styles and commands of a shared library.", {arg::literal("load"), arg::word("file")})},
    {"plugin", list_plugins, Stage::any, Effect::changes_settings,
     Syntax("Logs the styles that plugins have added.", {arg::literal("list")})},
    {"plugin", unload_plugin, Stage::any, Effect::changes_settings,
     Syntax(
         "Takes one of them away, with all that is of this style.",
         {arg::literal("unload"),
          arg::choice("kind", {"fix", "compute", "pair", "bond", "angle", "dihedral", "improper", "command"}),
          arg::word("name")})},
    {"plugin", clear_plugins, Stage::any, Effect::changes_settings,
     Syntax("Unloads them all.", {arg::literal("clear")})},
});

}  // namespace
}  // namespace mote

#include "collective/capacity.h"
#include "collective/group_sums.h"
#include "command/command.h"
#include "command/help.h"
#include "core/version.h"
#include "force/bonded_forces.h"
#include "force/long_range.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

std::string system_info(Job& job) {
  const System& system = job.system();
  const ForceField& forces = job.sim().forces;
  std::string text =
      fmt::format("Units = {}\nAtom style = {}\nDimensions = {}\nAtoms = {}, types = {}, style = {}\n",
                  system.units.name, system.style.name, system.box.dimension, system.total_atoms,
                  system.atom_types(), PairForces::of(forces).chosen.name);
  system.topology.for_each_kind([&](const LinkKind& links) {
    if (links.types == 0) return;
    text += fmt::format("{}s = {}, types = {}, style = {}\n", title_of(links.kind), links.total, links.types,
                        BondedForces::of(forces, links.kind).chosen.name);
  });
  if (const auto& kspace = LongRange::of(forces).settings())
    text += fmt::format("Kspace style = {}\n", kspace->style);
  if (!system.has_box()) return text + "There is no box yet\n";
  return text + fmt::format("Box = {}\nBoundaries = {}\nStep = {}, timestep = {}\n", system.box.describe(),
                            system.box.face_letters(), system.clock.step(), system.clock.timestep());
}

std::string coefficient_info(Job& job) {
  const System& system = job.system();
  const ForceField& forces = job.sim().forces;
  std::string text;
  const auto add = [&](std::string_view command, const std::vector<std::string>& lines) {
    for (const std::string& line : lines) text += fmt::format("{} {}\n", command, line);
  };
  if (const auto& style = PairForces::of(forces).chosen.style)
    add("pair_coeff", style->data_lines(system.atom_types(), true));
  for (const Typed kind : link_kinds)
    add(fmt::format("{}_coeff", name_of(kind)), BondedForces::of(forces, kind).data_lines());
  return text;
}

std::string group_info(Job& job) {
  std::string text;
  for (const std::string& name : job.system().groups.names()) {
    text += fmt::format("Group {}: {} atoms\n", name,
                        GroupBody(job.system(), job.comm, job.system().groups.find(name).bit).count());
  }
  return text;
}

std::string variable_info(Job& job) {
  std::string text;
  for (const std::string& name : job.variables.names()) {
    const Variable& variable = job.variables[name];
    text += fmt::format("Variable {}: style = {}, def = {}\n", name, variable.style_name(),
                        variable.is_sequence() ? job.variables.text(name) : joined(variable.words));
  }
  return text;
}

template <class List>
std::string identities_in(const List& list, std::string_view kind) {
  std::string text;
  for (const auto& item : list) {
    const Identity& identity = item->identity();
    text += fmt::format("{} {}: style = {}, group = {}\n", kind, identity.id, identity.style,
                        identity.group.name);
  }
  return text;
}

std::string config_info(Job& job) {
  return fmt::format("mote {}\n{}\n{} rank(s) x {} thread(s), {}\n", version, backend_name(), job.comm.size(),
                     host_threads(), MpiRuntime::library());
}

const std::vector<std::pair<std::string, std::string (*)(Job&)>> info_topics{
    {"config", config_info},
    {"communication", config_info},
    {"accelerator", config_info},
    {"memory",
     [](Job& /*job*/) {
       return fmt::format("Peak memory of the first rank = {:.4g} Mbytes\n", peak_memory());
     }},
    {"system", system_info},
    {"coeffs", coefficient_info},
    {"groups", group_info},
    {"regions", [](Job& job) { return "Regions: " + joined(job.system().regions.names()) + '\n'; }},
    {"computes", [](Job& job) { return identities_in(job.sim().modify.computes(), "Compute"); }},
    {"fixes", [](Job& job) { return identities_in(job.sim().modify.fixes(), "Fix"); }},
    {"dumps", [](Job& job) { return identities_in(job.dumps(), "Dump"); }},
    {"variables", variable_info},
    {"time",
     [](Job& job) {
       return fmt::format("CPU time = {:.3g} s, wall time = {:.3g} s\n",
                          static_cast<double>(std::clock()) / CLOCKS_PER_SEC, Timers::now() - job.began);
     }},
};

void print_info(Job& job, const Arguments& arguments) {
  std::string text;
  for (const auto& [name, describe] : info_topics) {
    if (arguments.given(name) ||
        (arguments.given("all") && name != "communication" && name != "accelerator")) {
      text += fmt::format("\nInfo on {}:\n{}", name, describe(job));
    }
  }
  if (arguments.given("styles") || arguments.given("all")) {
    text += "\nInfo on styles:\n" +
            command_overview(arguments["styles"].empty() ? "all" : arguments["styles"].word());
  }
  const bool appends = arguments.given("out append");
  if (appends || arguments.given("out overwrite")) {
    RootFile file(job.comm, job.disk, arguments[appends ? "out append" : "out overwrite"].word(),
                  appends ? OutputFile::Mode::append : OutputFile::Mode::replace);
    file.write(text);
    return file.flush();
  }
  if (job.log.screen && !arguments.given("out log")) job.log.screen->write(text);
  if (job.log.file && !arguments.given("out screen")) job.log.file->write(text);
}

Syntax info_syntax() {
  std::vector<Keyword> keywords{{"all"}};
  for (const auto& [name, describe] : info_topics) keywords.push_back({name});
  keywords.insert(
      keywords.end(),
      {{"styles",
        {arg::choice("kind", split("all command fix compute dump pair bond angle dihedral improper"))
             .optional()}},
       {"out screen"},
       {"out log"},
       {"out append", {arg::word("file")}},
       {"out overwrite", {arg::word("file")}}});
  return Syntax("Describes the present state, on the screen and in the log unless 'out' says otherwise.", {},
                keywords);
}

const bool info_registered =
    commands().add({{"info", print_info, Stage::any, Effect::only_reads, info_syntax()}});

}  // namespace
}  // namespace mote

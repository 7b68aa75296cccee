// How the work is done. Apart from `check no`, `exclude` and `precision`, nothing here can change a result.
#include "command/command.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

void set_skin(Job& job, const Arguments& arguments) {
  job.sim().neighborhood.settings.skin = arguments["skin"].real();
}

Exclusion exclusion_for(const Argument& keyword, const System& system, const Modify& modify) {
  if (keyword.name == "exclude type") {
    const auto type = [&](int k) {
      return static_cast<std::uint64_t>(system.type_named(Typed::atom, keyword.word(k)));
    };
    return {Exclusion::Kind::types, type(0), type(1)};
  }
  for (const std::string& group : keyword.words) {
    if (modify.is_dynamic(group)) {
      fail("group {} is dynamic, and lists cannot follow it between their builds; name a static one", group);
    }
  }
  const GroupMask first = system.groups.find(keyword.word()).bit;
  if (keyword.name == "exclude group") {
    return {Exclusion::Kind::groups, first, system.groups.find(keyword.word(1)).bit};
  }
  if (!system.molecule()) {
    fail("atom_style {} has no molecules to exclude; use atom_style bond or molecular", system.style.name);
  }
  return {keyword.name.ends_with("intra") ? Exclusion::Kind::same_molecule : Exclusion::Kind::other_molecule,
          first, first};
}

void modify_neighbors(Job& job, const Arguments& arguments) {
  const auto is_exclusion = [](const Argument& keyword) { return keyword.name.starts_with("exclude"); };
  if (job.waits_for_box(modify_neighbors, arguments, std::ranges::any_of(arguments.keywords(), is_exclusion)))
    return;
  NeighborSettings& settings = job.sim().neighborhood.settings;
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "every") settings.every = keyword.small_integer();
    if (keyword.name == "delay") settings.delay = keyword.small_integer();
    if (keyword.name == "check") settings.check = keyword.yes();
    if (keyword.name == "once") settings.once = keyword.yes();
    if (!is_exclusion(keyword)) continue;
    if (keyword.name == "exclude none") {
      settings.exclusions.clear();
    } else {
      settings.exclusions.push_back(exclusion_for(keyword, job.system(), job.sim().modify));
    }
  }
}

void set_processors(Job& job, const Arguments& arguments) {
  Int3 wanted;
  for (int axis = 0; axis < 3; ++axis) {
    const Argument& count = arguments[fmt::format("P{}", axis_name(axis))];
    wanted[axis] = count.is("*") ? 0 : count.small_integer();
  }
  Box cube = job.system().box;
  cube.define({{-1, -1, -1}, {1, 1, 1}});
  static_cast<void>(Decomposition(cube, job.comm.size(), 0, wanted));
  job.sim().neighborhood.settings.processors = wanted;
}

void configure_kokkos(Job& job, const Arguments& arguments) {
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name.ends_with("/aware")) job.comm.is_gpu_aware() = keyword.yes();
  }
  if (arguments.given("precision")) {
    PairForces::of(job.sim().forces).chosen_precision =
        arguments["precision"].is("mixed") ? Precision::mixed : Precision::full;
  }
  if (!arguments.given("neigh")) return;
  const bool half = arguments["neigh"].is("half");
  if (half && !on_host) job.log.warn("a device always uses full lists; the results are the same");
  job.sim().neighborhood.settings.driver = half && on_host ? Driver::half : Driver::full;
}

Parameter on_off(std::string name) { return arg::choice(std::move(name), {"on", "off", "yes", "no"}); }
Parameter rank_count(std::string name) { return arg::positive_int(std::move(name)).or_word("*"); }
Keyword placement(std::string name) {
  return {std::move(name), {arg::choice("place", {"no", "host", "device"})}, "has no effect"};
}

const bool tuning_registered = commands().add({
    {"neighbor", set_skin, Stage::any, Effect::changes_settings,
     Syntax("Sets how far the lists reach beyond the cutoff.",
            {arg::real("skin").at_least(0),
             arg::choice("style", {"bin", "nsq", "multi", "multi/old"}).means("has no effect")})},
    {"neigh_modify", modify_neighbors, Stage::any, Effect::changes_settings,
     Syntax(
         "Chooses when lists are rebuilt, and which pairs they leave out.", {},
         {{"check", {arg::yes_no().otherwise("yes")}, "rebuild exactly when a pair could be missed"},
          {"every", {arg::positive_int("N").otherwise("1")}, "with check no: the interval of rebuilds"},
          {"delay",
           {arg::integer("N").at_least(0).at_most(2e9).otherwise("0")},
           "with check no: the least steps between rebuilds"},
          {"once", {arg::yes_no().otherwise("no")}, "with check no: never rebuild within a run"},
          {"exclude type", {arg::word("I"), arg::word("J")}},
          {"exclude group", {arg::word("group1"), arg::word("group2")}},
          {"exclude molecule/intra", {arg::word("group")}},
          {"exclude molecule/inter", {arg::word("group")}},
          {"exclude none", {}},
          {"one", {arg::positive_int("N")}, "has no effect: lists grow as needed"},
          {"page", {arg::positive_int("N")}, "has no effect"},
          {"binsize", {arg::real("size").at_least(0)}, "has no effect"},
          {"cluster", {arg::yes_no()}, "has no effect"},
          {"collection/type", {arg::positive_int("N"), arg::word("types").repeated()}, "has no effect"},
          {"collection/interval", {arg::positive_int("N"), arg::real("cutoff").repeated()}, "has no effect"},
          {"include", {arg::choice("group", {"all"})}, "has no effect"}})},
    {"processors", set_processors, Stage::any, Effect::changes_settings,
     Syntax("Chooses the grid of ranks; * leaves an axis free.",
            {rank_count("Px"), rank_count("Py"), rank_count("Pz")},
            {{"grid twolevel",
              {arg::positive_int("cores"), rank_count("Cx"), rank_count("Cy"), rank_count("Cz")},
              "has no effect"},
             {"grid custom", {arg::word("file")}, "has no effect"},
             {"grid", {arg::choice("style", {"onelevel", "numa"})}, "has no effect"},
             {"numa_nodes", {arg::positive_int("N")}, "has no effect"},
             {"map", {arg::word("order")}, "has no effect"}})},
    {"package", configure_kokkos, Stage::any, Effect::changes_settings,
     Syntax(
         "Chooses how forces are computed and messages sent. Only the precision changes a result.",
         {arg::literal("kokkos")},
         {{"precision",
           {arg::choice("kind", {"double", "mixed"})},
           "mixed evaluates pair potentials in floats"},
          {"neigh",
           {arg::choice("list", {"half", "full"})},
           "half is SIMD and the default on a host; full is the device's"},
          {"newton", {on_off("flag")}, "has no effect"},
          {"binsize", {arg::real("size").at_least(0)}, "has no effect"},
          {"gpu/aware", {on_off("flag")}, "whether MPI can reach a GPU's memory; off on a GPU unless given"},
          {"cuda/aware", {on_off("flag")}, "the same"},
          {"neigh/qeq", {arg::choice("list", {"half", "full"})}, "has no effect"},
          {"neigh/thread", {on_off("flag")}, "has no effect"},
          {"neigh/transpose", {on_off("flag")}, "has no effect"},
          {"pair/only", {on_off("flag")}, "has no effect"},
          placement("comm"),
          placement("comm/exchange"),
          placement("comm/forward"),
          placement("comm/reverse"),
          placement("comm/pair/forward"),
          placement("comm/pair/reverse"),
          placement("comm/fix/forward"),
          placement("atom/map"),
          placement("sort")})},
});

}  // namespace
}  // namespace mote

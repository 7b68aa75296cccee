#include "collective/atom_editing.h"
#include "comm/directory.h"
#include "command/command.h"
#include "force/pair_search.h"

namespace mote {
namespace {

void delete_rows(Job& job, const Arguments& arguments, std::vector<int> rows) {
  System& system = job.system();
  if (arguments["mol"].yes()) rows = with_their_molecules(system, job.comm, rows);
  if (system.style.has(Typed::bond) && arguments.given("compress") && arguments["compress"].yes()) {
    job.log.warn("{}: atoms that may have bonds keep their IDs, as in LAMMPS", job.where.name());
  }
  const std::int64_t before = system.total_atoms;
  remove_atoms(system, job.comm, rows, arguments["compress"].yes() && !system.style.has(Typed::bond));
  job.log.line("Deleted {} atoms, new total = {}", before - system.total_atoms, system.total_atoms);
}

std::vector<int> rows_in(const Job& job, const std::string& group, const std::string& region) {
  return Selection(job.system().groups.find(group).bit, job.system(), region == "NULL" ? "" : region)
      .rows(job.system());
}

void delete_by_group(Job& job, const Arguments& arguments) {
  delete_rows(job, arguments, rows_in(job, arguments["group-ID"].word(), ""));
}
void delete_by_region(Job& job, const Arguments& arguments) {
  delete_rows(job, arguments, rows_in(job, "all", arguments["region-ID"].word()));
}

void delete_by_variable(Job& job, const Arguments& arguments) {
  delete_rows(job, arguments,
              AtomValue("v_" + arguments["name"].word(), job.sim().quantities).rows_where_true(Groups::all));
}

void delete_overlaps(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const GroupMask first = system.groups.find(arguments["group1"].word()).bit;
  const GroupMask second = system.groups.find(arguments["group2"].word()).bit;
  const double distance = arguments["cutoff"].real();
  std::vector<AtomId> doomed;
  for (const PairSearch::Pair& pair :
       PairSearch(system, job.comm, first | second, distance, &job.sim().forces).listed()) {
    if ((pair.first_groups & first) == 0 || (pair.second_groups & second) == 0 ||
        pair.r2 >= distance * distance) {
      continue;
    }
    // Of two atoms that could each go, the one with the lower ID does.
    const bool is_mutual = (pair.second_groups & first) != 0 && (pair.first_groups & second) != 0;
    if (!is_mutual || pair.first < pair.second) doomed.push_back(pair.first);
  }
  const std::vector<char> is_doomed = look_up<char>(job.comm, doomed, std::vector<char>(doomed.size(), 1), 1,
                                                    system.particles.id.read().span());
  std::vector<int> rows;
  for (int i = 0; i < system.particles.count(); ++i) {
    if (is_doomed[i]) rows.push_back(i);
  }
  delete_rows(job, arguments, rows);
}

/// Each with the same chance.
std::vector<int> share_of(const Job& job, std::vector<int> rows, double chance, const Noise& noise) {
  const auto id = job.system().particles.id.read();
  std::erase_if(rows, [&](int row) { return noise.centred(id[row]).x + 0.5 >= chance; });
  return rows;
}

Noise deletion_noise(const Job& job, const Arguments& arguments) {
  return NoiseStream(arguments["seed"].integer(), Purpose::delete_atoms).at(job.system().total_atoms);
}

void delete_at_random(Job& job, const Arguments& arguments) {
  const std::vector<int> rows = rows_in(job, arguments["group-ID"].word(), arguments["region-ID"].word());
  const auto candidates = static_cast<double>(job.comm.sum(std::ssize(rows)));
  const double value = arguments["value"].real();
  const bool is_exact = arguments["exact"].yes();
  const bool is_fraction = arguments["kind"].is("fraction");
  if (is_fraction && value > 1) fail("delete_atoms random: a fraction goes from 0 to 1, not {:g}", value);
  if (!is_fraction && value > candidates && is_exact) {
    fail("there are only {} atoms to delete, not {}; write no for exact to delete them all", candidates,
         value);
  }
  const Noise noise = deletion_noise(job, arguments);
  const auto count =
      static_cast<std::int64_t>(is_fraction ? value * candidates : std::min(value, candidates));
  delete_rows(job, arguments,
              is_fraction && !is_exact ? share_of(job, rows, value, noise)
                                       : choose_at_random(job.system(), job.comm, rows, count, noise));
}

void delete_for_porosity(Job& job, const Arguments& arguments) {
  delete_rows(job, arguments,
              share_of(job, rows_in(job, "all", arguments["region-ID"].word()), arguments["fraction"].real(),
                       deletion_noise(job, arguments)));
}

Command deletion_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), arg::literal(style));
  return {"delete_atoms", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters),
                 {{"compress",
                   {arg::yes_no().otherwise("yes")},
                   "close the gaps in the IDs, unless the atom style has bonds"},
                  {"mol", {arg::yes_no().otherwise("no")}, "delete whole molecules"},
                  {"bond",
                   {arg::yes_no()},
                   "has no effect: the bonds and other links of deleted atoms always go"}})};
}

const bool delete_atoms_registered = commands().add({
    deletion_form("group", delete_by_group, "Deletes the atoms of a group.", {arg::word("group-ID")}),
    deletion_form("region", delete_by_region, "Deletes the atoms in a region.", {arg::word("region-ID")}),
    deletion_form("variable", delete_by_variable,
                  "Deletes the atoms for which an atom-style variable is not 0.", {arg::id("name")}),
    deletion_form(
        "overlap", delete_overlaps,
        "Deletes the atoms of group1 that are closer than the cutoff, in box units, to one of group2.",
        {arg::real("cutoff").above(0), arg::word("group1"), arg::word("group2")}),
    deletion_form(
        "random", delete_at_random,
        "Deletes a fraction or a number of the atoms that are in a group and a region.",
        {arg::choice("kind", {"fraction", "count"}), arg::real("value").at_least(0), arg::yes_no("exact"),
         arg::word("group-ID"), arg::word("region-ID").means("or NULL"), arg::integer("seed").above(0)}),
    deletion_form("porosity", delete_for_porosity, "Deletes each atom in a region with some chance.",
                  {arg::word("region-ID"), arg::real("fraction").at_least(0).at_most(1),
                   arg::integer("seed").above(0)}),
});

}  // namespace
}  // namespace mote

// Commands that tune LAMMPS and change no number. They are checked, and then have nothing to do.
#include "command/command.h"

namespace mote {
namespace {

void has_no_effect(Job& /*job*/, const Arguments& /*arguments*/) {}

void note_newton(Job& job, const Arguments& arguments) {
  job.variables.choices["newton pair"] = arguments["pair"].word();
  job.variables.choices["newton bond"] = arguments[arguments.given("bond") ? "bond" : "pair"].word();
}

void note_comm_style(Job& job, const Arguments& arguments) {
  job.variables.choices["comm_style"] = arguments["style"].word();
}

void check_atom_settings(Job& /*job*/, const Arguments& arguments) {
  if (!arguments["id"].yes()) fail("mote always keeps atom IDs, which its noise depends on; remove 'id no'");
}

/// `words` are the number of levels, and then the factor between each two.
[[noreturn]] void refuse_respa(const Job& job, Words words) {
  const std::int64_t levels = words.empty() ? 0 : to_whole_number(words[0]).value_or(0);
  double substeps = levels >= 1 && levels <= std::ssize(words) ? 1 : 0;
  for (std::int64_t k = 1; k < levels && substeps > 0; ++k) substeps *= to_real(words[k]).value_or(0);
  if (substeps < 1)
    fail("mote has no run_style respa; remove it, and use its innermost step as the timestep");
  fail(
      "mote has no run_style respa; remove it, and use its innermost step: divide the timestep by {0:g}, "
      "which "
      "for the present one gives 'timestep {1:g}', and multiply the numbers of steps by {0:g}",
      substeps, job.system().clock.timestep() / substeps);
}

void check_run_style(Job& job, const Arguments& arguments) {
  const std::string_view style = without_suffix(arguments["style"].word());
  const Words words = arguments["argument"].words;
  if (style == "respa") refuse_respa(job, words);
  if (style != "verlet" && style != "verlet/lrt") fail("mote has no run style '{}'; use verlet", style);
  if (!words.empty()) fail("run_style verlet takes no arguments; remove '{}'", words[0]);
}

void check_suffix(Job& /*job*/, const Arguments& arguments) {
  if (arguments["style"].words.size() != (arguments["style"].is("hybrid") ? 3 : 1)) {
    fail("suffix takes one style, or hybrid and two; write 'suffix omp' or 'suffix hybrid intel omp'");
  }
}

Command idle(std::string name, std::string summary, std::vector<Parameter> parameters,
             std::vector<Keyword> keywords = {}, void (*check)(Job&, const Arguments&) = has_no_effect) {
  return {std::move(name), check, Stage::any, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters), std::move(keywords))};
}

Parameter any_count(std::string name) { return arg::integer(std::move(name)).at_least(0); }
Parameter any_distance() { return arg::real("distance").at_least(0); }

const bool no_effect_registered = commands().add({
    idle("package", "Has no effect; threads are chosen with -kokkos.",
         {arg::literal("omp"), any_count("threads")}, {{"neigh", {arg::yes_no()}}}),
    idle("package", "Has no effect; GPUs are chosen with -kokkos.",
         {arg::literal("gpu"), arg::integer("GPUs")},
         {{"neigh", {arg::choice("where", {"yes", "no", "hybrid"})}},
          {"newton", {arg::yes_no()}},
          {"pair/only", {arg::yes_no()}},
          {"binsize", {any_distance()}},
          {"split", {arg::real("fraction")}},
          {"gpuID", {any_count("first"), any_count("last").optional()}},
          {"tpa", {any_count("N")}},
          {"blocksize", {any_count("N")}},
          {"omp", {any_count("threads")}},
          {"platform", {arg::integer("ID")}},
          {"device", {arg::word("name")}},
          {"device_type", {arg::word("name")}},
          {"ocl_args", {arg::word("text")}}}),
    idle("package", "Has no effect; the precision is chosen with package kokkos.",
         {arg::literal("intel"), any_count("coprocessors")},
         {{"mode", {arg::choice("precision", {"single", "mixed", "double"})}},
          {"omp", {any_count("threads")}},
          {"lrt", {arg::yes_no()}},
          {"balance", {arg::real("fraction")}},
          {"ghost", {arg::yes_no()}},
          {"tpc", {any_count("N")}},
          {"tptask", {any_count("N")}},
          {"pppm_table", {arg::yes_no()}},
          {"no_affinity"}}),
    idle("suffix", "Has no effect: each style has one implementation.",
         {arg::choice("style", {"on", "off", "kk", "omp", "opt", "gpu", "intel", "hybrid"}).repeated()}, {},
         check_suffix),
    idle("newton", "Has no effect.",
         {arg::choice("pair", {"on", "off", "yes", "no"}),
          arg::choice("bond", {"on", "off", "yes", "no"}).optional()},
         {}, note_newton),
    idle("run_style", "Velocity Verlet is the only style.",
         {arg::word("style").means("verlet"), style_arguments()}, {}, check_run_style),
    idle("comm_style", "Has no effect: subdomains always form a grid.",
         {arg::choice("style", {"brick", "tiled"})}, {}, note_comm_style),
    idle("comm_modify", "Has no effect: ghosts follow from the cutoffs, the bonds and the styles.", {},
         {{"cutoff", {any_distance()}},
          {"cutoff/multi", {arg::word("collections"), any_distance()}},
          {"cutoff/multi/old", {arg::word("types"), any_distance()}},
          {"reduce/multi"},
          {"group", {arg::word("group")}},
          {"vel", {arg::yes_no()}},
          {"mode", {arg::choice("mode", {"single", "multi", "multi/old"})}}}),
    idle("atom_modify", "Has no effect: atoms are always sorted, and can always be found by ID.", {},
         {{"map", {arg::choice("style", {"yes", "array", "hash"})}},
          {"sort", {any_count("every"), arg::real("binsize").at_least(0)}},
          {"first", {arg::word("group")}},
          {"id", {arg::yes_no().otherwise("yes")}}},
         check_atom_settings),
    idle("box", "Has no effect: the box is orthogonal.", {},
         {{"tilt", {arg::choice("limit", {"small", "large"})}}}),
});

}  // namespace
}  // namespace mote

// A pair potential as a table, in the format that pair_style table reads.
#include "comm/root_file.h"
#include "command/command.h"
#include "force/pair_forces.h"
#include "io/table_heading.h"

namespace mote {
namespace {

std::vector<PairProbe> probes_for(const Arguments& arguments, const System& system) {
  const double inner = arguments["inner"].real();
  const double outer = arguments["outer"].real();
  if (inner >= outer) fail("pair_write goes from {:g} to {:g}; put the shorter distance first", inner, outer);
  if (arguments.given("Qi") != arguments.given("Qj"))
    fail("pair_write has one charge; give both, or neither");
  const auto type = [&](const char* name) { return system.type_named(Typed::atom, arguments[name].word()); };
  const int points = arguments["N"].small_integer();
  std::vector<PairProbe> probes(points,
                                {{type("I"), type("J")}, 0, arguments["Qi"].real() * arguments["Qj"].real()});
  const bool is_even_in_r = arguments["spacing"].is("r");
  for (int k = 0; k < points; ++k) {
    const double fraction = static_cast<double>(k) / (points - 1);
    probes[k].r2 = is_even_in_r ? std::pow(std::lerp(inner, outer, fraction), 2)
                                : std::lerp(inner * inner, outer * outer, fraction);
  }
  return probes;
}

std::string table_rows(std::span<const PairProbe> probes) {
  std::string rows;
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const double r = sqrt(probes[k].r2);
    const double energy = probes[k].energy + probes[k].coulomb_energy;
    const double force = probes[k].force_over_r * r;
    if (!std::isfinite(energy + force))
      fail("the pair potential is not finite at r = {:g}; begin farther out", r);
    rows += fmt::format("{:8} {:< 22.15g} {:< 22.15g} {:< 22.15g}\n", k + 1, r, energy, force);
  }
  return rows;
}

void write_pair_table(Job& job, const Arguments& arguments) {
  PairForces& pairs = PairForces::of(job.sim().forces);
  const PairStyle& style = pairs.chosen.required("pair");
  Buffer<PairProbe> buffer;
  buffer.assign(probes_for(arguments, job.system()));
  job.sim().forces.catch_up(ForceField::Stage::coefficients);
  pairs.follow_variables();
  style.probe(buffer.view());
  const std::vector<PairProbe> probes = buffer.copy_to_vector();

  const std::string& path = arguments["file"].word();
  const std::string text = fmt::format(
      "{}# Pair potential {} for atom types {} {}: i,r,energy,force\n\n{}\nN {} {} {:.15g} {:.15g}\n\n{}",
      heading_for_tables(job.comm, path, job.system().units.name, "pair_write"), pairs.chosen.name,
      probes[0].types[0], probes[0].types[1], arguments["keyword"].word(), probes.size(),
      arguments["spacing"].is("r") ? "R" : "RSQ", arguments["inner"].real(), arguments["outer"].real(),
      table_rows(probes));
  RootFile file(job.comm, job.disk, path, OutputFile::Mode::append, std::ssize(text));
  file.write(text);
  file.flush();
}

const bool pair_write_registered = commands().add({
    {"pair_write", write_pair_table, Stage::after_box, Effect::only_reads,
     Syntax("Appends the energy and the force between two atom types to a file, as a table.",
            {arg::word("I"), arg::word("J"),
             arg::integer("N").at_least(2).at_most(1e7).means("the number of rows"),
             arg::choice("spacing", {"r", "rsq"}).means("what is evenly spaced"), arg::real("inner").above(0),
             arg::real("outer").above(0), arg::word("file"),
             arg::word("keyword").means("the table's name in the file"),
             arg::real("Qi").otherwise("1").means("a charge"), arg::real("Qj").otherwise("1")})},
});

}  // namespace
}  // namespace mote

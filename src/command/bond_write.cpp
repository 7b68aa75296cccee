// A bond potential as a table, in the format that bond_style table reads.
#include "comm/root_file.h"
#include "command/command.h"
#include "force/bonded_forces.h"
#include "io/table_heading.h"

namespace mote {
namespace {

std::string bond_table_rows(const BondedStyle& style, int type, const Arguments& arguments) {
  const double inner = arguments["inner"].real();
  const double outer = arguments["outer"].real();
  if (inner >= outer) fail("bond_write goes from {:g} to {:g}; put the shorter length first", inner, outer);
  const int points = arguments["N"].small_integer();
  std::vector<LinkProbe> bonds(points, {type, {}});
  for (int k = 0; k < points; ++k)
    bonds[k].arms[0].x = std::lerp(inner, outer, static_cast<double>(k) / (points - 1));
  Buffer<LinkProbe> probes;
  style.probe(probes.assign(bonds));

  std::string rows;
  int number = 0;
  for (const LinkProbe& bond : probes.read()) {
    const double r = bond.arms[0].x;
    if (!std::isfinite(bond.energy + bond.forces[0].x) || r > style.limits(type).broken) {
      fail("the bond potential has no value at r = {:g}; make the range smaller", r);
    }
    rows +=
        fmt::format("{:8} {:< 22.15g} {:< 22.15g} {:< 22.15g}\n", ++number, r, bond.energy, bond.forces[0].x);
  }
  return rows;
}

void write_bond_table(Job& job, const Arguments& arguments) {
  const Chosen<BondedStyle>& chosen = BondedForces::of(job.sim().forces, Typed::bond).chosen;
  const BondedStyle& style = chosen.required("bond");
  const int type = job.system().type_named(Typed::bond, arguments["type"].word());
  job.sim().forces.catch_up(ForceField::Stage::coefficients);

  const std::string& path = arguments["file"].word();
  const std::string rows = bond_table_rows(style, type, arguments);
  const std::string text =
      fmt::format("{}# Bond potential {} for bond type {}: i,r,energy,force\n\n{}\nN {} EQ {:.15g}\n\n{}",
                  heading_for_tables(job.comm, path, job.system().units.name, "bond_write"), chosen.name,
                  type, arguments["keyword"].word(), arguments["N"].integer(), style.rest_length(type), rows);
  RootFile file(job.comm, job.disk, path, OutputFile::Mode::append, std::ssize(text));
  file.write(text);
  file.flush();
}

const bool bond_write_registered = commands().add({
    {"bond_write", write_bond_table, Stage::after_box, Effect::only_reads,
     Syntax("Appends the energy and the force of a bond type to a file, as a table.",
            {arg::word("type"), arg::integer("N").at_least(2).at_most(1e7).means("the number of rows"),
             arg::real("inner").above(0), arg::real("outer").above(0), arg::word("file"),
             arg::word("keyword").means("the table's name in the file"),
             arg::word("I").optional().means("an atom type; has no effect"), arg::word("J").optional()})},
});

}  // namespace
}  // namespace mote

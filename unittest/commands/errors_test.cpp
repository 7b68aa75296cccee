// Bad input ends with status 1 and one message that has the file, the line, the cause and a remedy.
#include "support/harness.h"

namespace mote::test {
namespace {

struct Mistake {
  std::string deck;
  std::string message;  ///< a pattern for what follows "ERROR: "
};

const std::string with_ions =
    "atom_style charge\ninclude liquid.inc\nset type 1 charge 0.5\npair_style coul/long 3\npair_coeff * *\n";
const std::string with_liquid = "include liquid.inc\n";
const std::string with_melt = "include melt10.inc\n";
const std::string with_pair =
    "region box block 0 9 0 9 0 9\ncreate_box 1 box\nmass 1 1\npair_style lj/cut 2.5\npair_coeff 1 1 1 1\n"
    "fix move all nve\ncreate_atoms 1 single 4.4 1 1\n";

// clang-format off
const std::vector<Mistake> mistakes{
    {"\n\nlatice fcc 1", "in.deck:3: .*did you mean 'lattice'.*\n +latice fcc 1"},
    {"pair_style lj/cutt 2.5", "in.deck:1: .*did you mean 'lj/cut'"},
    {"region a blok 0 1 0 1 0 1", "in.deck:1: .*did you mean 'block'"},
    {"region a sphere 0 0 0 1 move 1 NULL NULL", "in.deck:1: .*move and rotate take variables"},
    {"region a sphere 0 0 0 1\nregion b union 2 a a move v_x NULL NULL", "in.deck:2: .*give move and rotate to its parts"},
    {"region a cone z 0 0 1 2 3 3", "in.deck:1: .*the cone has no length"},
    {with_pair + "variable r equal 1-step\nregion a sphere 0 0 0 v_r\nfix a all addforce 1 0 0 region a\nrun 5", "in.deck:11: step 2: region a.*radius must not be negative"},
    {with_pair + "region a sphere 0 0 0 v_r\nfix fluid all lb/fluid 1 2 1 dx 1 wall a 0 0 0", "in.deck:9: .*region a follows variables"},
    {with_pair + "fix a all move units box", "in.deck:8: fix move takes one of linear"},
    {with_pair + "fix a all move rotate 0 0 0 0 0 0 1", "in.deck:8: .*axis of rotation has no length"},
    {with_pair + "group none empty\nfix a none recenter 0 0 0\nrun 0", "in.deck:9: .*group none is empty"},
    {with_pair + "fix a all virtual tracer\nrun 0", "in.deck:8: .*no fluid to follow"},
    {"include patchy.inc\nfix a sites virtual relative\nrun 1\nset atom 7 mol 0\nrun 1", "in.deck:2: atom 8 is a site of fix a without a parent"},
    {"include patchy.inc\nset atom 7*9 mol 1\nfix a sites virtual relative\nrun 1", "in.deck:3: atom 2 is a site of fix a with several ellipsoids"},
    {"include patchy.inc\nset atom 5 image 1 0 0\nfix a sites virtual relative", "in.deck:3: atom 5, .*check the image flags"},
    {"include patchy.inc\nfix a sites virtual com\nfix b all move linear 1 0 0\nrun 0", "in.deck:4: fix a .* and fix b .* both place atom 2"},
    {"include patchy.inc\nfix a sites virtual com\nfix b all brownian/hi 1 5 viscosity 1 radius 1\nrun 0", "in.deck:3: .*virtual sites.*leave them out"},
    {"units reel", "in.deck:1: .*did you mean 'real'"},
    {"timestep 0,005", "in.deck:1: timestep: dt must be a number > 0, not '0,005'.*point"},
    {"include none.inc", "in.deck:1: cannot open 'none.inc'"},
    {"include in.deck", "in.deck:1: .*include itself"},
    {"units real\ninclude liquid.inc\ninclude liquid.inc", "liquid.inc:2: units must come before"},
    {"mass 1 1", "in.deck:1: mass needs a box"},
    {"print ${missing}", "in.deck:1: there is no variable 'missing'"},
    {"variable a equal 1/0\n\nprint $a", R"(in.deck:3: in variable a \(in.deck:1\).*divides by zero)"},
    {"boundary p pf p", "in.deck:1: boundary: y must be"},
    {"lattice sc 1\nregion a block 0 1e5 0 1e5 0 1e5\ncreate_box 1 a\ncreate_atoms 1 box", "in.deck:4: .*atoms need at least"},
    {"region a block 0 1 0 1 0 1\ncreate_box 2 a\nmass 1 1\nrun 0", "in.deck:4: atom type 2 has no mass; .*mass 2"},
    {with_liquid + "fix bath all langevin 1 1 -2 5", "in.deck:2: fix langevin: damp must be a number > 0 or NULL, not '-2'"},
    {with_liquid + "fix bath all langevin 1 1 2", "in.deck:2: fix langevin: seed .* is missing"},
    {with_liquid + "fix bath all langevin 1 1 0.001 5\nrun 1", "in.deck:2: .*unstable.*timestep"},
    {with_liquid + "fix bath all langevin 1 1 NULL 5", "in.deck:2: .*either a damp, or NULL"},
    {with_liquid + "fix bath all langevin 1 1 1 5 omega yes", "in.deck:2: .*point particles"},
    {with_liquid + "fix bath all langevin 1 1 NULL 5 gamma 500\nrun 1", "in.deck:3: step 0: fix bath gives atom 1 a friction that is unstable"},
    {with_liquid + "variable T atom 3-id\nfix bath all gjf v_T 1 1 5\nrun 1", "in.deck:4: step 0: fix bath gives atom 4 a negative temperature"},
    {with_liquid + "variable G atom 3-id\nfix move all brownian 1 5 gamma_t v_G\nrun 1", "in.deck:4: step 1: fix move gives atom 3 .*friction"},
    {with_liquid + "fix bath all gjf 1 1 1 5 method 7 0.5\nrun 1", "in.deck:2: .*needs 'timestep 0.72"},
    {with_liquid + "fix creep all brownian 1 5\nfix bath all langevin 1 1 1 5\nrun 1", "in.deck:4: fix creep .*in.deck:2.* and fix bath .*only thermostat"},
    {with_liquid + "fix a all nvt temp 1 1 1\nfix b all gjf 1 1 1 5\nrun 1", "in.deck:4: .*fix b .gjf. must be the only thermostat"},
    {with_liquid + "fix move all nve/sphere", "in.deck:2: fix nve/sphere needs spheres.*use atom_style sphere"},
    {with_liquid + "fix hold all freeze/axes x rz", "in.deck:2: .*needs torques"},
    {with_liquid + "pair_style lj/cut/dipole/cut 2\npair_coeff * * 1 1\nrun 0", "in.deck:4: .*needs dipoles"},
    {with_liquid + "pair_style dpd 1 1 5\npair_coeff * * 25 4.5\nfix creep all brownian 1 5\nrun 1", "in.deck:5: fix creep .* and pair style dpd both thermostat"},
    {with_liquid + "pair_style dpd 1 1 5\npair_coeff 1 1 25 4.5\npair_coeff 2 2 25 4.5\nrun 1", "in.deck:5: .*add 'pair_coeff 1 2 A gamma"},
    {with_liquid + "fix wall all wall/dpd box 1 900 1 5\nrun 1", "in.deck:2: .*unstable"},
    {with_liquid + "pair_style dpd 1 1 5\npair_coeff * * 25 500\nrun 1", "in.deck:4: pair style dpd gives atom 1 a friction that is unstable"},
    {"include dipoles.inc\nfix bath all langevin 1 1 NULL 5 gamma 0 omega yes", "in.deck:2: .*add gamma_r"},
    {with_liquid + "min_style fier", "in.deck:2: .*did you mean 'fire'"},
    {with_pair + "create_atoms 1 single 4.4 1 1\nminimize 0 0 9 9", "in.deck:9: step 0: the force on atom 1 is not finite"},
    {"atom_style hybrid sphere dipol", "in.deck:1: .*did you mean 'dipole'"},
    {"include dipoles.inc\nset atom 7 diameter 0\nfix bath all langevin 1 1 1 5 omega yes\nrun 1", "in.deck:3: .*atom 7 is a point particle"},
    {"include dipoles.inc\nfix bath all langevin 1 1 1 5 gamma_r 900\nrun 1", "in.deck:3: step 0: .*atom 1 a friction that is unstable.*inertia"},
    {"include dipoles.inc\nfix bath all langevin 1 1 1 5 angmom 1", "in.deck:2: .*needs ellipsoids"},
    {"include ellipsoids.inc\nset atom 7 shape 1 0 1", "in.deck:2: atom 7 would be flat"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 0.8", "in.deck:8: .*does not divide the box.*nearest that do are 0.75 and 0.8181818182"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 0.0001\nrun 0", "in.deck:8: .*cells of fluid need at least"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1 zwall_velocity 0 1", "in.deck:8: .*boundary p p f"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1 wall box 0 0 0\nrun 0", "in.deck:8: .*leave no fluid"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1\nfix move2 all nph iso 1 1 1\nrun 1", "in.deck:8: fix move2 changes the box"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1\nrun 1\nchange_box all x final 0 10\nrun 1", "in.deck:8: the box has changed"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1 gamma 500\nfix flat all setforce NULL NULL 0\nrun 1", "in.deck:10: step 0: .*atom 1 a friction that is unstable"},
    {with_pair + "variable a atom ln(x-2)\nfix fluid all lb/fluid 1 2 1 dx 1 bodyforce v_a 0 0\nrun 1", "in.deck:10: .*body force of fix fluid is not finite"},
    {with_pair + "region ball sphere 3 3 3 2\nvariable u atom sqrt(x-3)\nfix fluid all lb/fluid 1 2 1 dx 1 wall ball v_u 0 0\nrun 1", "in.deck:11: .*velocity of a wall of fix fluid is not finite"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1 bodyforce v_a 0 0\nrun 1", "in.deck:8: .*no variable 'a'"},
    {with_pair + "fix swim all propel/self velocity 1 counter 1\nrun 1", "in.deck:8: .*counter needs a fluid"},
    {with_pair + "variable u atom vx\nfix fluid all lb/fluid 1 2 1 dx 1 velocity v_u 0 0\nrun 1", "in.deck:9: .*vx has values only for atoms"},
    {with_pair + "fix fluid all lb/fluid 1 2 1 dx 1 gamma 0 bodyforce 900 0 0\nrun 99", "in.deck:9: step 46: the fluid of fix fluid has gone unstable at node 0 0 0"},
    {with_pair + "compute u all lb/probe 1 1 1\nrun 0", "in.deck:8: compute u has no fluid"},
    {with_liquid + "fix creep all brownian 1 5\nfix fluid all lb/fluid 1 2 1 gamma 1 dx $(lx/4)\nrun 1", "in.deck:4: .*only thermostat"},
    {"dimension 2\nregion a block 0 9 0 9 -1 1\ncreate_box 1 a\nfix fluid all lb/fluid 1 2 1", "in.deck:4: .*needs three dimensions"},
    {with_liquid + "fix a all brownian/hi 1 5 radius 1", "in.deck:2: .*add 'viscosity ETA'"},
    {with_liquid + "fix a all brownian/hi 1 5 viscosity 1", "in.deck:2: .*needs a radius"},
    {"include slab.inc\nfix a all brownian/hi 1 5 viscosity 1 radius 1\nrun 1", "in.deck:2: .*periodic along all axes or none"},
    {with_liquid + "fix a all brownian/hi 1 5 viscosity 1 radius 0.4 split 900\nrun 1", "in.deck:3: .*nodes of a mesh need"},
    {"include dipoles.inc\nset atom 7 diameter 0\nfix a all brownian/hi 1 5 viscosity 1\nrun 1", "in.deck:3: .*atom 7, which is a point"},
    {with_liquid + "fix a all stokesian 1 5 viscosity 1 radius 1\nrun 1", "in.deck:2: .*needs an open box"},
    {with_liquid + "fix a all stokesian 1 5 viscosity 1 radius 1 self_mobility no", "in.deck:2: .*set T to 0"},
    {"boundary s s s\ninclude dipoles.inc\nset atom 7 diameter 0.3\nfix a all stokesian 1 5 viscosity 1 lubrication yes\nrun 1", "in.deck:4: .*needs equal radii, but atom 7 has 0.15"},
    {"boundary s s s\ninclude dipoles.inc\nreplicate 7 7 7\nfix a all stokesian 1 5 viscosity 1\nrun 1", "in.deck:4: fix a would need .* GB for the matrix"},
    {with_ions + "run 0", "in.deck:6: .*add 'kspace_style pppm"},
    {with_ions + "kspace_style ewald 1e-4\nkspace_modify gewald 1e-300\nrun 0", "in.deck:8: .*make it about 3"},
    {with_ions + "kspace_style pppm", "in.deck:6: .*needs an accuracy"},
    {with_ions + "kspace_style ppm 1e-4", "in.deck:6: .*did you mean 'pppm'"},
    {with_ions + "kspace_modify order 4", "in.deck:6: there is no kspace style yet"},
    {with_ions + "kspace_style pppm 1e-12\nkspace_modify order 2\nrun 0", "in.deck:8: kspace_style pppm would need .* nodes; ask for less accuracy"},
    {with_ions + "kspace_style pppm 1e-4\nkspace_modify slab 3\nrun 0", "in.deck:8: .*needs 'boundary p p f'"},
    {with_ions + "kspace_style ewald 1e-4\nchange_box all boundary p p f\nrun 0", "in.deck:8: .*needs a periodic box.*slab"},
    {with_ions + "kspace_style pppm 1e-4\npair_style coul/cut 3\npair_coeff * *\nrun 0", "in.deck:9: .*which pair_style coul/cut lacks"},
    {with_ions + "kspace_style pppm 1e-4\npair_style hybrid coul/long 3 lj/cut/coul/long 2\npair_coeff * * coul/long\npair_coeff 1 1 lj/cut/coul/long 1 1\nrun 0", "in.deck:10: .*one Coulomb cutoff"},
    {with_liquid + "compute s all structure/factor 0.1 9", "in.deck:2: .*raise kmax"},
    {with_liquid + "compute s all structure/factor 9000 9", "in.deck:2: .*nodes of a mesh need"},
    {with_liquid + "fix a all nvt", "in.deck:2: fix nvt needs a temperature"},
    {with_liquid + "fix a all npt temp 1 1 1", "in.deck:2: fix npt needs a pressure"},
    {with_liquid + "fix a all nph x 1 1 1 y 2 2 1 couple xy", "in.deck:2: the coupled edges xy need the same"},
    {with_liquid + "group b empty\nfix a all nph x 1 1 1\nfix b b nph iso 1 1 1\nrun 1", "in.deck:5: fix a .* and fix b .* both change the box along x"},
    {with_liquid + "fix a all nph iso 1e6 1e6 0.05\nrun 9", "in.deck:3: step 1: fix a has blown up"},
    {with_liquid + "fix a all npt/langevin 1 1 1 1 5 piston 1 gamma0 1", "in.deck:2: .*add gammav"},
    {"include slab.inc\nfix a all nph iso 1 1 1", "in.deck:2: fix a: the box is not periodic in z"},
    {with_liquid + "fix move al nve", "in.deck:2: there is no group 'al'; did you mean 'all'"},
    {with_liquid + "fix a all nve\nfix a all langevin 1 1 1 1", "in.deck:3: .*unfix a"},
    {with_liquid + "run 10 frobnicate", "in.deck:2: run has no keyword 'frobnicate'"},
    {with_liquid + "pair_coeff 1 3 1 1", "in.deck:2: the atom type must be an integer from 1 to 2"},
    {with_liquid + "pair_style wca\npair_coeff 1 1 1 1\nrun 0", "in.deck:4: .*add 'pair_coeff 2 2 epsilon sigma'"},
    {with_liquid + "thermo_style custom step pres", "in.deck:2: .*did you mean 'press'"},
    {with_liquid + "thermo_style custom c_thermo_press[7]", R"(in.deck:2: c_thermo_press\[7\] is out of range)"},
    {with_liquid + "compute t all temp\nfix a all ave/time 1 1 1 c_t\nuncompute t\nrun 1", "in.deck:3: there is no compute 't'"},
    {with_liquid + "fix a all ave/time 3 5 10 c_thermo_temp", "in.deck:2: Nfreq must be a multiple"},
    {with_liquid + "dump d all custom 1 d.dump id q", "in.deck:2: atom_style atomic has no charges"},
    {with_liquid + "dump d all atom 1 no/such/folder\nrun 1", "in.deck:3: cannot write 'no/such/folder'"},
    {with_liquid + "dump d all atom 1 /dev/full\nrun 1", "in.deck:3: step 0: cannot write '/dev/full'"},
    {with_liquid + "thermo_modify format float %s", "in.deck:2: '%s' is no format"},
    {with_liquid + "group a id 7:20\nfix one all nve\nfix two a nve\nrun 1", R"(in.deck:5: fix one \(nve, in.deck:3\) and fix two \(nve, in.deck:4\) both integrate atom 7)"},
    {with_melt + "bond_coeff 1 30 0.45 1 1\nrun 0", "in.deck:3: step 0: the fene bond between atom \\d+ and atom \\d+ is broken.*timestep"},
    {with_pair + "create_atoms 1 single 4.4 1 1\nrun 5", "in.deck:9: step 0: the force on atom 1 is not finite.*overlaps"},
    {with_pair + "create_atoms 1 single 4.6 1 1\nrun 5", "in.deck:9: step 1: the run has blown up: atom 1 moved.*timestep"},
    {"label top\njump SELF tpo", "in.deck:2: .*no label 'tpo'; did you mean 'top'"},
    {"variable a equal 1\nif \"v_a > 0\" then quit", R"(in.deck:2: .*write \$\(v_a\))"},
    {"if 1 then \"print a\" else", "in.deck:1: if: a branch has no command"},
    {"variable a string 'if 1 then \"$a\"'", "in.deck:1: there is no variable 'a'"},
    {"variable a equal 1\nnext a", "in.deck:2: variable a has style equal"},
    {"variable a vector [1,2]+[1,2,3]\nprint $a", "in.deck:2: .*lengths 2 and 3"},
    {"shell cd nowhere", "in.deck:1: cannot enter 'nowhere'"},
    {with_liquid + "variable f atom 1/(id-7)\nfix a all addforce v_f 0 0\nrun 1", "in.deck:4: .*v_f has no finite value for atom 7"},
    {with_liquid + "variable f atom x\nprint $f", "in.deck:3: variable f has a value for each atom"},
    {with_liquid + "compute k all ke/atom\nthermo_style custom c_k", "in.deck:3: c_k is not the single number.*compute reduce"},
    {with_liquid + "variable a atom c_r\ncompute r all reduce sum v_a\nprint $(c_r)", "in.deck:4: .*depends on itself"},
    {with_liquid + "set atom 5*9 type 3", "in.deck:2: atom 5 cannot have the value 3: types go from 1 to 2"},
    {with_liquid + "pair_style hybrid lj/cut 2.5 sofft 1", "in.deck:2: .*did you mean 'soft'"},
    {with_liquid + "pair_style hybrid wca soft 1\npair_coeff 1 1 wca 1 1\npair_coeff 2 2 soft 1\nrun 0", "in.deck:5: types 1 and 2 have no pair style"},
    {with_liquid + "pair_style coul/cut 2\npair_coeff * *\nrun 0", "in.deck:4: atom_style atomic has no charges"},
    {with_liquid + "pair_style table linear 100\npair_coeff * * lj.table PLAINN", "in.deck:3: .*did you mean 'PLAIN'"},
    {with_pair + "create_atoms 1 single 4.9 1 1\npair_style table linear 100\npair_coeff * * lj.table PLAIN\nrun 1", "in.deck:11: step 0: the force on atom 1 .*a table begins"},
    {with_liquid + "fix w all wall/reflect zlo EDGE", "in.deck:2: the box is periodic in z"},
    {"include slab.inc\nfix w all wall/lj93 zlo 0 1 1 2\nrun 1", "in.deck:3: step 0: atom 1 is on or behind the wall of fix w"},
    {with_liquid + "fix a all nve\nfix_modify a energy yes", "in.deck:3: fix_modify energy does not apply"},
    {with_liquid + "variable a equal 1\nfix a all adapt 1 pair lj/cut eps * * v_a\nrun 1", "in.deck:3: .*no coefficient 'eps'"},
    {with_liquid + "compute m all msd\nreplicate 2 1 1", R"(in.deck:3: compute m \(msd\) remembers the atoms)"},
    {with_melt + "create_bonds single/bond 1 5 9999", "in.deck:2: there is no atom 9999"},
    {with_melt + "bond_style harmonic\nbond_coeff 1 0 1\npair_style none\nfix move all nve\nrun 900", R"(in.deck:6: step \d+: the bond between atom \d+ and atom \d+ spans half)"},
    {with_liquid + "variable s equal step\nfix a all halt 2 v_s > 2 error hard\nrun 9", "in.deck:4: step 4: Fix halt condition"},
    {"boundary f p p\n" + with_pair + "velocity all set 100 0 0\nrun 50", "in.deck:10: step 10: atom 1 is lost.*wall"},
};
// clang-format on

std::string error_line_of(const Outcome& outcome) {
  const std::size_t at = outcome.output.find("ERROR: ");
  CAPTURE(outcome.output);
  REQUIRE(outcome.status == 1);
  REQUIRE(at != std::string::npos);
  CHECK(outcome.output.find("ERROR: ", at + 1) == std::string::npos);
  return outcome.output.substr(at + 7);
}

TEST_CASE("each mistake gets its message, on any rank count") {
  const Mistake mistake = GENERATE(from_range(mistakes));
  const Workspace space;
  const std::string message = error_line_of(space.attempt(mistake.deck));
  CAPTURE(mistake.deck, message);
  CHECK(matches(message, "^" + mistake.message));
  CHECK(space.read("log.lammps").ends_with(message));
  CHECK(error_line_of(space.attempt(mistake.deck, 3)) == message);
}

TEST_CASE("a bond that breaks stops the run at that step, whatever is written, and output is flushed") {
  const Workspace space;
  const std::string deck = with_melt + "timestep 0.03\nfix move all nve\n";
  const auto first_line = [](const std::string& text) {
    return text.substr(text.find("step"), text.find('\n') - text.find("step"));
  };
  const std::string quiet = first_line(error_line_of(space.attempt(deck + "run 1000")));
  const Outcome verbose =
      space.attempt(deck + "thermo 1\ndump d all atom 1 each.dump\nrun 1000", 2, "-pk kokkos neigh full");
  CHECK(first_line(error_line_of(verbose)) == quiet);

  const int step = std::stoi(quiet.substr(5));
  CHECK(verbose.thermo().back()[0] == step - 1);
  const std::string dump = space.read("each.dump");
  CHECK(std::ranges::count(dump, '\n') == step * 809);
}

TEST_CASE("each mistake in a data file gets its line, on any rank count") {
  const std::string good =
      "title\n\n3 atoms\n2 bonds\n1 atom types\n1 bond types\n0 9 xlo xhi\n0 9 ylo yhi\n0 9 zlo "
      "zhi\n\nMasses\n\n1 1\n\n"
      "Atoms\n\n1 1 1 1 1 1\n200 1 1 2 1 1\n900 1 1 3 1 1\n\nBonds\n\n1 1 1 200\n2 1 200 900\n";
  const auto [right, wrong, message] = GENERATE(table<std::string, std::string, std::string>({
      {"900 1 1 3", "200 1 1 3", "19: atom ID 200 already stands in line 18"},
      {"2 1 200 900", "2 1 200 901", "24: this bond names atom 901"},
      {"2 1 200 900", "2 1 200 200", "24: atom 200 stands twice"},
      {"2 1 200 900\n", "", "21: section Bonds has 1 lines, but the header promises 2"},
      {"3 atoms", "2 atoms", "19: section Atoms has more than the 2 lines"},
      {"200 1 1 2 1 1", "200 1 1 2,5 1 1", "18: a coordinate must be a finite number.*point"},
      {"200 1 1 2 1 1", "200 1 1 nan 1 1", "18: a coordinate must be a finite number"},
      {"200 1 1 2 1 1", "200 1 2 2 1 1", "18: the atom type must be an integer from 1 to 1"},
      {"\n1 1 1 1 1 1", "\n1 1 1 1 1",
       "17: this line has 5 columns, not 6; atom_style bond has 'id mol type x y z'"},
      {"Masses\n\n1 1", "Masses\n\n1 -1", "13: Masses: mass must be a number > 0"},
      {"Bonds", "Bnods", "21: .*did you mean 'Bonds'"},
      {"2 bonds", "2 bonds\n1 dihedrals", "5: atom_style bond has no dihedrals"},
      {"0 9 ylo", "9 0 ylo", "8: ylo must be less than yhi"},
      {"Masses\n\n1 1", "Bond Coeffs\n\n1 1 1", "13: section Bond Coeffs needs a bond_style"},
  }));
  const Workspace space;
  space.write("bad.data", std::string(good).replace(good.find(right), right.size(), wrong));
  for (const int ranks : {1, 3}) {
    const std::string error = error_line_of(space.attempt("atom_style bond\nread_data bad.data", ranks));
    CAPTURE(error);
    CHECK(matches(error, "^in.deck:2: bad.data:" + message));
  }
}

TEST_CASE("the composition table lists each set of atoms, and doubtful ones get a warning") {
  const Outcome outcome =
      run_deck(with_liquid +
                   "group a id 1:100\ngroup b id 91:300\ngroup moving id 1:200\nfix move moving nve\n"
                   "fix hot a langevin 2 3 1 1\nfix cold b langevin 0.5 0.5 1 1\nrun 0",
               3);
  CAPTURE(outcome.output);
  CHECK(matches(
      outcome.output,
      R"(90 +move \(nve\) +hot \(langevin\) at T = 2 to 3\n +10 +move.*hot.*cold.*\n +100 +move.*cold \(langevin\) at T = 0.5\n +100 +nothing +cold.*\n +564 +nothing +nothing)"));
  CHECK(matches(outcome.output,
                "WARNING: fix hot .*in.deck:6.* and fix cold .* both thermostat atom 91 and 9 more"));
  CHECK(matches(outcome.output, "WARNING: fix cold .* atom 201 and 99 more, which no integrator moves"));
}

TEST_CASE("fixes that undo each other's purpose draw a warning") {
  const auto output_with = [](const std::string& fixes) {
    return run_deck(with_liquid + "group a id 1:9\ngroup b subtract all a\n" + fixes + "\nrun 0", 2).output;
  };
  CHECK(matches(output_with("fix creep a brownian 1 5\nfix move b npt temp 1 1 1 iso 1 1 1"),
                "WARNING: fix move .* pressure .* fix creep"));
  CHECK(matches(output_with("fix bath all gjf 1 1 1 5\nfix hold a setforce 0 0 0"),
                "WARNING: fix bath .* acts after fix hold .* atom 1 and 8 more"));
  CHECK_FALSE(matches(output_with("fix bath b gjf 1 1 1 5\nfix hold a setforce 0 0 0"), "WARNING"));
}

}  // namespace
}  // namespace mote::test

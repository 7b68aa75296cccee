// Decks that LAMMPS runs, in forms that are easy to refuse by mistake.
#include "support/harness.h"

namespace mote::test {
namespace {

const std::string two_atoms_apart =
    "region box block 0 10 0 10 0 10\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 single 1 1 1\n"
    "create_atoms 1 single 5 1 1\ngroup nobody empty\nvariable spread equal -1e-17\n";

std::string bent_trimer(const std::string& styles) {
  return "units real\natom_style angle\n" + styles +
         "region b block 0 9 0 9 0 9\ncreate_box 1 b bond/types 1 angle/types 1\nmass 1 1\n"
         "create_atoms 1 single 3 1 1\ncreate_atoms 1 single 1 1 1\ncreate_atoms 1 single 1 3 1\n"
         "create_bonds single/bond 1 1 2\ncreate_bonds single/angle 1 1 2 3\n";
}

TEST_CASE("ordinary input: a hybrid of one bonded style is that style") {
  const Workspace space;
  const std::string styles = "bond_style hybrid harmonic\nangle_style hybrid cosine/omp\n";
  const Outcome outcome =
      space.run(bent_trimer(styles) + "bond_coeff 1 harmonic 100 1.5\nangle_coeff * cosine 5" +
                    results_of({{"first", "emol"}}) +
                    "\nwrite_data a.data\nwrite_restart a.restart\nclear\nread_restart "
                    "a.restart\nangle_coeff 1 cosine 6\n"
                    "variable K equal 40\nfix soften all adapt 0 bond harmonic k 1 v_K\nrun 0" +
                    results_of({{"adapted", "emol"}}),
                2);
  CHECK_THAT(outcome.result("first"), WithinAbs(30, 1e-9));
  CHECK_THAT(outcome.result("adapted"), WithinAbs(16, 1e-9));

  CHECK_FALSE(matches(space.read("a.data"), "Coeffs"));
  space.write("b.data", space.read("a.data") +
                            "\nBond Coeffs # hybrid\n\n1 harmonic 8 1\n\nAngle Coeffs\n\n1 cosine 1\n");
  const Outcome reread =
      space.run("units real\natom_style angle\n" + styles + "read_data b.data" + results_of({{"e", "emol"}}));
  CHECK_THAT(reread.result("e"), WithinAbs(9, 1e-9));
  CHECK_FALSE(matches(reread.output, "WARNING"));
}

TEST_CASE("ordinary input: a formula may hold spaces without quotes") {
  const Outcome outcome = run_deck(
      two_atoms_apart +
      "variable g equal 2.0\nvariable r equal 3 * ${g} + 1 # seven\nvariable list vector [1, 2 + v_r]\n"
      "variable each atom x  * v_r" +
      results_of({{"r", "v_r"}, {"list", "sum(v_list)"}, {"each", "v_each[2]"}}));
  CHECK(outcome.result("r") == 7);
  CHECK(outcome.result("list") == 10);
  CHECK(outcome.result("each") == 35);
}

TEST_CASE("ordinary input: ternary() guards its branches in atom and vector formulas") {
  const std::map<std::string, double> atom_sums{{"ternary(v_spread>0,x*sqrt(v_spread),0)", 0},
                                                {"ternary(count(nobody)>0,x*(1/count(nobody)),0)", 0},
                                                {"ternary(count(nobody)>0,x-x[99],x)", 6},
                                                {"ternary(x>7,sqrt(v_spread),x)", 6},
                                                {"ternary(x<7,x,x*v_inverse)", 6},
                                                {"ternary(x>2,ternary(x<2,ln(v_spread),3),4)", 7},
                                                {"ternary(x>2,sqrt(x-1),1/(x-5))", 1.75}};
  const std::map<std::string, double> vector_sums{
      {"ternary(v_list>0,8/v_list,1)", 7},
      {"ternary(v_spread>0,v_list*sqrt(v_spread),3)", 9},
      {"ternary(v_list<9,v_list,v_inverse)", 6},
      {"ternary(v_list>0,ternary(v_list>3,ln(v_list-3),5),0)", 5}};
  std::string deck = two_atoms_apart +
                     "variable inverse equal 1/count(nobody)\nvariable list vector [0,2,4]\n"
                     "variable a atom 0\ncompute sum all reduce sum v_a\n";
  for (const auto& [formula, sum] : atom_sums) {
    deck += fmt::format("variable a atom {0}\nrun 0\nprint \"RESULT {0} $(c_sum)\"\n", formula);
  }
  for (const auto& [formula, sum] : vector_sums)
    deck += fmt::format("print \"RESULT {0} $(sum({0}))\"\n", formula);
  const Outcome outcome = run_deck(deck, 2);
  for (const auto& sums : {atom_sums, vector_sums}) {
    for (const auto& [formula, sum] : sums) {
      CAPTURE(formula);
      CHECK(outcome.result(formula) == sum);
    }
  }
}

TEST_CASE("ordinary input: keywords that change no number are accepted, and change none") {
  const auto deck = [](const std::string& before, const std::string& barostat, const std::string& after) {
    return before + "include liquid.inc\nfix move all npt temp 1.2 1.2 0.5 iso 2 2 3" + barostat +
           "\nthermo_modify format float %.17g\n" + after + "run 20";
  };
  const Workspace space;
  const Outcome tuned = space.run(
      deck("package gpu 1 neigh no split -1\npackage intel 0 mode mixed\npackage omp 2\nsuffix hybrid intel "
           "omp\n"
           "package kokkos comm/forward device neigh/thread on\nprocessors * * * grid twolevel 2 * * *\n"
           "box tilt large\ndihedral_style opls\n",
           " flip no scalexy no",
           "comm_style tiled\nneighbor 0.3 multi\ncomm_modify mode multi cutoff/multi * 3.0 reduce/multi "
           "group all\n"
           "neigh_modify collection/type 2 1 2 cluster no\npair_modify neigh/trim no compute yes\n"
           "thermo_modify warn 20 lost/bond error\nfix_modify move respa 1\nrun_style verlet/intel\n"
           "dihedral_coeff 1 0 0 0 0\ndump film all custom/gz 10 film.%.gz id proc x y z\n"
           "dump_modify film compression_level 9 balance yes nfile 1\n"),
      2);
  CHECK(tuned.thermo() == space.run(deck("", "", "")).thermo());
  CHECK(std::filesystem::exists(space.path("film.0.gz")));
}

TEST_CASE("ordinary input: the column proc is the rank that holds the atom") {
  const Numbers atoms = Workspace().atoms_after(
      "processors 2 1 1\n" + two_atoms_apart + "set atom 2 x 8\nrun 0", "proc procp1", 2);
  CHECK(atoms == Numbers{{0, 1}, {1, 2}});
}

TEST_CASE("ordinary input: a dump may come before the box") {
  const Workspace space;
  space.run("atom_style charge\ndump d all custom 1 d.dump element q\ndump_modify d header no element Na\n" +
                two_atoms_apart + "set atom 2 charge 0.5\nrun 0",
            2);
  CHECK(space.read("d.dump") == "Na 0\nNa 0.5\n");
}

TEST_CASE("ordinary input: computes and exclusions may come before the box") {
  const Workspace space;
  space.run(two_atoms_apart + "velocity all set 2 0 0\nwrite_data a.data\nwrite_restart a.restart");
  for (const std::string& atoms : {two_atoms_apart + "velocity all set 2 0 0",
                                   std::string("read_data a.data"), std::string("read_restart a.restart")}) {
    const Outcome outcome = space.run(
        "compute t all ke\nuncompute t\ncompute t all temp\ncompute_modify t extra/dof 2\n"
        "neigh_modify exclude type 1 1\n" +
            atoms + "\npair_style soft 4.5\npair_coeff 1 1 9" + results_of({{"t", "c_t"}, {"pe", "pe"}}),
        2);
    CHECK(outcome.result("t") == 2);
    CHECK(outcome.result("pe") == 0);
  }
}

TEST_CASE("ordinary input: c_ID[0] is the scalar") {
  CHECK(value_after(two_atoms_apart + "compute s all reduce sum x\nfix a all ave/time 1 1 1 c_s[0]\nrun 1",
                    "f_a") == 6);
}

TEST_CASE("ordinary input: min_style hftn runs cg, and says so") {
  const Outcome outcome = run_deck(
      "include liquid.inc\ndisplace_atoms all random 0.1 0.1 0.1 5\nmin_style hftn\nminimize 0 0 5 50");
  CHECK(matches(outcome.output, "in.deck:3: .*uses cg"));
  CHECK(outcome.thermo() ==
        run_deck("include liquid.inc\ndisplace_atoms all random 0.1 0.1 0.1 5\nminimize 0 0 5 50").thermo());
}

TEST_CASE("ordinary input: what would change a number stays an error") {
  const std::string hybrid = bent_trimer("bond_style hybrid harmonic\n");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"timestep 4\nrun_style respa 3 2 4 bond 1 pair 3", "2: .*'timestep 0.5'.* steps by 8"},
      {"atom_style bond\nbond_style hybrid harmonic harmonic", "2: .*each of its styles once"},
      {hybrid + "bond_coeff 1 100 1", "12: .*put 'harmonic' after the type"},
      {"\nneigh_modify exclude type 1 2\n" + two_atoms_apart, "2: the atom type must be"},
      {"neigh_modify include solute", "1: .*must be all"},
      {"variable a equal 1 2\nprint $a", "2: .*needs an operator"},
      {"dump d all custom 1 d.dump q\n" + two_atoms_apart + "run 0", "9: .*has no charges"},
      {two_atoms_apart + "variable a atom ternary(x>2,sqrt(v_spread),0)>1\ngroup a variable a",
       "9: .*no finite value for atom 2"},
      {two_atoms_apart + "variable a atom ternary(v_spread<0,x*sqrt(v_spread),0)\ngroup a variable a",
       R"(9: .*sqrt\(-1e-17\))"},
      {"variable a vector [0,1]\nprint $(sum(ternary(v_a<1,1/v_a>2,0)))",
       R"(2: ternary\(\) takes an element)"}};
  for (const auto& [deck, message] : cases) {
    const Outcome outcome = Workspace().attempt(deck, 2);
    CAPTURE(deck, outcome.output);
    CHECK(outcome.status == 1);
    CHECK(matches(outcome.output, "ERROR: in.deck:" + message));
  }
}

}  // namespace
}  // namespace mote::test

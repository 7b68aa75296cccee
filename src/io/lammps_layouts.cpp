#include "io/lammps_layouts.h"

#include <algorithm>
#include <utility>

namespace mote {
namespace {

void last_goes_first(StyleWords& words) { std::ranges::rotate(words, words.end() - 1); }

void name_choice(std::string& word, std::string_view choices) {
  const StyleWords names = split(choices);
  const auto number = static_cast<std::int64_t>(number_in(word));
  if (number >= 0 && number < std::ssize(names)) word = names[number];
}

void name_pair_table(StyleWords& words) { name_choice(words[0], "lookup linear spline bitmap"); }
void name_bond_table(StyleWords& words) { name_choice(words[0], "none linear spline"); }
void name_angular_table(StyleWords& words) { name_choice(words[0], "linear spline"); }
void name_lepton_offset(StyleWords& words) { name_choice(words[0], "no_offset auto_offset"); }
void name_spica_form(StyleWords& words) { name_choice(words[0], "none lj9_6 lj12_4 lj12_6 lj12_5"); }

void name_wca(StyleWords& words) {
  if (std::exchange(words.back(), "wca") == "0") words.pop_back();
}

void double_upsilon(StyleWords& words) { words[1] = undone(2 * number_in(words[1])); }
void double_first(StyleWords& words) { words[0] = undone(2 * number_in(words[0])); }

void double_all(StyleWords& words) {
  for (std::string& word : words) word = undone(2 * number_in(word));
}

void third_goes_last(StyleWords& words) {
  std::ranges::rotate(words.begin() + 2, words.begin() + 3, words.end());
}

void depth_from_stiffness(StyleWords& words) {
  const double width = number_in(words[1]) - number_in(words[2]);
  words[0] = undone(number_in(words[0]) * width * width);
}

void undo_periodic_scale(StyleWords& words) {
  words[0] = undone(number_in(words[0]) * number_in(words[2]) * number_in(words[2]));
}

// Where a style has changed, its newest layout comes first.
// clang-format off
const std::vector<StyleLayout> pair_layouts{
    {"zero", "cut -coefficients:int", "set cut"},
    {"lj/cut lj96/cut", "cut shift mix tail", "set epsilon sigma cut"},
    {"lj/cut/coul/cut", "cut coulomb_cut shift mix tail", "set epsilon sigma cut coulomb_cut"},
    {"lj/cut/coul/debye", "cut coulomb_cut kappa shift mix", "set epsilon sigma cut coulomb_cut", last_goes_first},
    {"lj/charmm/coul/charmm", "inner cut coulomb_inner coulomb_cut shift mix", "set epsilon sigma epsilon14 sigma14"},
    {"lj/charmm/coul/long", "inner cut coulomb_cut shift mix -bits:int -table_inner", "set epsilon sigma epsilon14 sigma14"},
    {"lj/cut/coul/long", "cut coulomb_cut shift mix tail -bits:int -inner", "set epsilon sigma cut"},
    {"lj/cut/dipole/cut", "cut coulomb_cut shift mix", "set epsilon sigma cut coulomb_cut"},
    {"lj/cut/soft", "n alpha cut shift mix tail", "set epsilon sigma lambda cut"},
    {"lj/expand", "cut shift mix tail", "set epsilon sigma delta cut"},
    {"lj/cubic", "mix", "set epsilon sigma -inner -cut"},
    {"lj/smooth lj/gromacs", "inner cut shift mix", "set epsilon sigma inner cut"},
    {"lj/smooth/linear", "cut mix", "set epsilon sigma cut"},
    {"lj/spica lj/sdk", "cut shift mix tail", "set form:int epsilon sigma cut", nullptr, name_spica_form},
    {"mie/cut nm/cut", "cut shift mix tail", "set energy length n m cut"},
    {"wf/cut", "cut -flag:int", "set epsilon sigma nu:int mu:int cut"},
    {"wf/cut", "cut shift mix", "set epsilon sigma nu:int mu:int cut"},
    {"cosine/squared", "cut", "set epsilon sigma cut wca:int", nullptr, name_wca},
    {"colloid", "cut shift mix", "set A sigma d1 d2 cut"},
    {"morse", "cut shift mix", "set D0 alpha r0 cut"},
    {"morse/smooth/linear", "cut mix", "set D0 alpha r0 cut"},
    {"soft", "cut mix", "set A cut"},
    {"gauss", "cut shift mix", "set A B cut"},
    {"gauss/cut", "cut shift mix", "set H r sigma cut"},
    {"yukawa yukawa/colloid", "kappa cut shift mix", "set A cut"},
    {"coul/cut", "cut shift mix", "-scale set cut"},
    {"coul/cut", "cut shift mix", "set cut"},
    {"coul/debye", "cut kappa shift mix", "-scale set cut", last_goes_first},
    {"coul/debye", "cut kappa shift mix", "set cut", last_goes_first},
    {"coul/long", "cut shift mix -bits:int -inner", "set -scale"},
    {"coul/dsf", "alpha cut shift mix", "set"},
    {"dpd", "T cut seed:int mix", "set A gamma cut"},
    {"dpd/tstat", "Tstart Tstop cut seed:int mix", "set gamma cut"},
    {"dpd/ext", "T cut seed:int mix", "set A gamma gammaT ws wsT cut"},
    {"dpd/ext/tstat", "Tstart Tstop cut seed:int mix", "set gamma gammaT ws wsT cut"},
    {"mdpd", "T cut seed:int mix", "set A B gamma cut inner"},
    {"mdpd/rhosum", "", ""},
    {"gayberne", "gamma upsilon mu cut shift mix", "wells set epsilon sigma cut", double_upsilon},
    {"ylz", "cut shift mix", "set epsilon sigma cut zeta mu beta", nullptr, third_goes_last},
    {"lepton", "cut shift", "set cut formula", nullptr, last_goes_first},
    {"table", "form:int N:int -ewald:int -pppm:int -msm:int -dispersion:int -tip4p:int", "", name_pair_table}};

const std::vector<StyleLayout> bond_layouts{
    {"zero", "", "r0"},
    {"harmonic", "", "K r0"},
    {"harmonic/shift harmonic/shift/cut", "", "K r0 rc", nullptr, depth_from_stiffness},
    {"fene", "", "K R0 epsilon sigma"},
    {"fene/expand", "", "K R0 epsilon sigma delta"},
    {"morse", "", "D0 alpha r0"},
    {"quartic", "", "K B1 B2 Rc U0"},
    {"nonlinear", "", "epsilon r0 lambda"},
    {"class2", "", "r0 K2 K3 K4"},
    {"gaussian", "", "T terms A... w... r..."},
    {"lepton", "", "r0 formula -offset | offset:int", name_lepton_offset},
    {"lepton", "", "r0 formula -offset"},
    {"table", "form:int N:int", "", name_bond_table}};

const std::vector<StyleLayout> angle_layouts{
    {"zero", "", "theta0:rad"},
    {"harmonic cosine/squared cosine/delta dipole", "", "K theta0:rad"},
    {"charmm", "", "K theta0:rad Kub rub"},
    {"cosine", "", "K"},
    {"cosine/shift", "", "K -cosine -sine theta0:rad", nullptr, double_first},
    {"cosine/periodic", "", "C B:int n:int", nullptr, undo_periodic_scale},
    {"quartic", "", "K2 K3 K4 theta0:rad", nullptr, last_goes_first},
    {"gaussian", "", "T terms A... w... theta:rad..."},
    {"lepton", "", "theta0:rad formula -offset | offset:int", name_lepton_offset},
    {"lepton", "", "theta0:rad formula -offset"},
    {"table", "form:int N:int", "", name_angular_table}};

const std::vector<StyleLayout> dihedral_layouts{
    {"zero", "", " "},
    {"harmonic", "", "K d:int n:int"},
    {"opls", "", "K1 K2 K3 K4", nullptr, double_all},
    {"charmm", "", "K n:int d:int weight | -weighted:int"},
    {"fourier", "", "terms K... n:int... d..."},
    {"multi/harmonic", "", "A1 A2 A3 A4 A5"},
    {"nharmonic", "", "terms A..."},
    {"quadratic", "", "K phi0:rad"},
    {"lepton", "", "formula"},
    {"table", "form:int N:int", "", name_angular_table}};

const std::vector<StyleLayout> improper_layouts{
    {"zero", "", " "},
    {"harmonic", "", "K chi0:rad"},
    {"cvff", "", "K d:int n:int"}};
// clang-format on

}  // namespace

std::vector<const StyleLayout*> lammps_layouts_of(Typed kind, const std::string& name) {
  const std::array tables{&pair_layouts, &bond_layouts, &angle_layouts, &dihedral_layouts, &improper_layouts};
  std::vector<const StyleLayout*> found;
  for (const StyleLayout& layout : *tables[static_cast<int>(kind)]) {
    if (std::ranges::count(split(layout.names), name) > 0) found.push_back(&layout);
  }
  return found;
}

}  // namespace mote

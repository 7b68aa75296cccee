// The force field.
#include "command/command.h"
#include "force/bonded_hybrid.h"

namespace mote {
namespace {

/// Giving the same style again keeps its coefficients, as in LAMMPS. Returns the style's parsed settings.
template <class Interface>
Arguments choose_style(const Job& job, Chosen<Interface>& chosen,
                       const Registry<ForceStyle<Interface>>& styles, std::string_view kind,
                       const std::string& word, Words words) {
  const std::string name(without_suffix(word));
  const std::string subject = fmt::format("{}_style {}", kind, name);
  if (name == "none") {
    chosen = {};
    return Syntax().parse(subject, words);
  }
  const ForceStyle<Interface>& style = styles.find(name);
  Arguments settings = style.settings.parse(subject, words);
  if (name != chosen.name) chosen = {name, style.make({name, style.coefficients, job.comm})};
  return settings;
}

template <class Interface>
Interface& chosen_style(Chosen<Interface>& chosen, std::string_view kind) {
  if (!chosen.style) fail("there is no {0} style yet; put a {0}_style command first", kind);
  return *chosen.style;
}

void choose_pair_style(Job& job, const Arguments& arguments) {
  Chosen<PairStyle>& pair = job.sim().forces.pair;
  const Arguments settings =
      choose_style(job, pair, pair_styles(), "pair", arguments["style"].word(), arguments["argument"].words);
  if (pair.style) pair.style->configure(settings);
}

void set_pair_coefficients(Job& job, const Arguments& arguments) {
  PairStyle& style = chosen_style(job.sim().forces.pair, "pair");
  const auto types = [&](const char* name) {
    return job.system().types_named(Typed::atom, arguments[name].word());
  };
  style.set_coefficients(types("I"), types("J"), arguments["argument"].words);
}

void modify_pair_options(const Arguments& arguments, PairOptions& options) {
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "shift") options.shift = keyword.yes();
    if (keyword.name == "tail") options.tail = keyword.yes();
    if (keyword.name == "compute" && !keyword.yes()) {
      fail("mote has no 'pair_modify compute no'; use 'pair_style zero' or 'pair_style none'");
    }
    if (keyword.name != "mix") continue;
    options.mixing = keyword.is("geometric")
                         ? MixingRule::geometric
                         : (keyword.is("arithmetic") ? MixingRule::arithmetic : MixingRule::sixthpower);
  }
}

void modify_pair(Job& job, const Arguments& arguments) {
  const Argument& part = arguments["pair"];
  std::vector<PairStyle*> styles = chosen_style(job.sim().forces.pair, "pair")
                                       .parts_named(part.empty() ? "" : without_suffix(part.word()));
  if (styles.empty()) {
    fail("pair_style {} has no part {}; name one of its styles", job.sim().forces.pair.name, part.word());
  }
  if (part.words.size() > 1) {
    styles = {
        styles[IndexRange::single(part.word(1), static_cast<int>(styles.size()), "number of the style") - 1]};
  }
  for (PairStyle* style : styles) modify_pair_options(arguments, style->options);
}

void set_dielectric(Job& job, const Arguments& arguments) {
  job.sim().forces.dielectric = arguments["value"].real();
}

template <int size>
void choose_bonded_style(Job& job, const Arguments& arguments) {
  const AtomStyle& atoms = job.system().style;
  if (!(size == 2 ? atoms.bonds : atoms.angles) && !arguments["style"].is("none")) {
    fail("atom_style {0} has no {1}s; put 'atom_style {1}' or 'atom_style molecular' first", atoms.name,
         Links<size>::name);
  }
  std::string name = arguments["style"].word();
  Words words = arguments["argument"].words;
  const bool is_hybrid = without_suffix(name) == "hybrid";
  if (is_hybrid) {
    if (words.size() != 1 || words[0] == "none") {
      fail(
          "mote's {0}_style hybrid takes exactly one style so far, as in '{0}_style hybrid harmonic'; give "
          "all "
          "{0} types the same",
          Links<size>::name);
    }
    name = std::exchange(words, Words())[0];
  }
  Chosen<BondedStyle<size>>& chosen = job.sim().forces.bonded<size>();
  choose_style(job, chosen, bonded_styles<size>(), Links<size>::name, name, words);
  chosen.is_sole_part = is_hybrid;
}

template <int size>
void set_bonded_coefficients(Job& job, const Arguments& arguments) {
  Chosen<BondedStyle<size>>& chosen = job.sim().forces.bonded<size>();
  BondedStyle<size>& style = chosen_style(chosen, Links<size>::name);
  style.set_coefficients(job.system().types_named(Links<size>::kind, arguments["type"].word()),
                         bare_coefficients(chosen, arguments["argument"].words));
}

void set_special_weights(Job& job, const Arguments& arguments) {
  SpecialWeights weights;
  for (const Argument& keyword : arguments.keywords()) {
    const std::string& name = keyword.name;
    if (name == "amber") weights = {{1, 0, 0, 0.5}, {1, 0, 0, 5.0 / 6}};
    if (name == "charmm") weights = {};
    if (name == "dreiding") weights = {{1, 0, 0, 1}, {1, 0, 0, 1}};
    if (name == "fene") weights = {{1, 0, 1, 1}, {1, 0, 1, 1}};
    if (name == "lj" || name == "lj/coul") {
      weights.lj = {1, keyword.real(0), keyword.real(1), keyword.real(2)};
    }
    if (name == "coul" || name == "lj/coul") {
      weights.coulomb = {1, keyword.real(0), keyword.real(1), keyword.real(2)};
    }
    if ((name == "angle" || name == "dihedral" || name == "one/five") && keyword.yes()) {
      fail("mote has no 'special_bonds {} yes'; weights follow the bonds alone", name);
    }
  }
  job.sim().forces.special_weights = weights;
}

/// Force fields choose these styles whether or not the system has any such term, and mote refuses one that
/// has.
void pass_torsion_style(Job& job, const Arguments& arguments) {
  if (arguments["style"].is("none")) return;
  job.log.warn("{}: mote has no dihedrals or impropers, so this style and its coefficients have no effect",
               job.where.name());
}

void pass_torsion_coefficients(Job& /*job*/, const Arguments& /*arguments*/) {}

Keyword weight_keyword(std::string name) {
  const auto weight = [](std::string pair) { return arg::real(std::move(pair)).at_least(0).at_most(1); };
  return {std::move(name), {weight("w12"), weight("w13"), weight("w14")}};
}

Syntax style_choice(std::string summary) {
  return Syntax(std::move(summary), {arg::word("style"), style_arguments()});
}
Syntax idle_torsions(std::string_view what, std::string first) {
  return Syntax(fmt::format("Has no effect: mote has no {}, and refuses a system that has some.", what),
                {arg::word(std::move(first)), style_arguments()});
}

const bool forces_registered = commands().add({
    {"pair_style", choose_pair_style, Stage::any, Effect::changes_settings,
     style_choice("Chooses the pair potential, or none.")},
    {"pair_coeff", set_pair_coefficients, Stage::after_box, Effect::changes_settings,
     Syntax(
         "Sets the coefficients for pairs of types.",
         {arg::word("I").means("a type, or a range such as * or 2*4"), arg::word("J"), style_arguments()})},
    {"pair_modify", modify_pair, Stage::any, Effect::changes_settings,
     Syntax("Sets options of the pair style.", {},
            {{"mix",
              {arg::choice("rule", {"geometric", "arithmetic", "sixthpower"}).otherwise("geometric")},
              "for unlike types without a pair_coeff"},
             {"shift", {arg::yes_no().otherwise("no")}, "make the energy zero at the cutoff"},
             {"tail",
              {arg::yes_no().otherwise("no")},
              "add the energy and pressure of a uniform fluid beyond the cutoff"},
             {"pair",
              {arg::word("style"), arg::positive_int("N").optional()},
              "only for this part of a hybrid style"},
             {"table", {arg::integer("bits").at_least(0)}, "has no effect"},
             {"tabinner", {arg::real("distance").above(0)}, "has no effect"},
             {"table/disp", {arg::integer("bits").at_least(0)}, "has no effect"},
             {"tabinner/disp", {arg::real("distance").above(0)}, "has no effect"},
             {"neigh/trim", {arg::yes_no()}, "has no effect"},
             {"compute/tally", {arg::yes_no()}, "has no effect"},
             {"compute", {arg::yes_no()}, "only yes"},
             {"nofdotr", {}, "has no effect"}})},
    {"dielectric", set_dielectric, Stage::any, Effect::changes_settings,
     Syntax("Divides all Coulomb interactions by a dielectric constant; the default is 1.",
            {arg::real("value").above(0)})},
    {"bond_style", choose_bonded_style<2>, Stage::any, Effect::changes_settings,
     style_choice("Chooses the bond potential, or none. A single one may follow the word hybrid.")},
    {"bond_coeff", set_bonded_coefficients<2>, Stage::after_box, Effect::changes_settings,
     Syntax("Sets the coefficients of bond types.",
            {arg::word("type").means("a type, or a range"), style_arguments()})},
    {"angle_style", choose_bonded_style<3>, Stage::any, Effect::changes_settings,
     style_choice("Chooses the angle potential, or none. A single one may follow the word hybrid.")},
    {"angle_coeff", set_bonded_coefficients<3>, Stage::after_box, Effect::changes_settings,
     Syntax("Sets the coefficients of angle types.",
            {arg::word("type").means("a type, or a range"), style_arguments()})},
    {"dihedral_style", pass_torsion_style, Stage::any, Effect::changes_settings,
     idle_torsions("dihedrals", "style")},
    {"improper_style", pass_torsion_style, Stage::any, Effect::changes_settings,
     idle_torsions("impropers", "style")},
    {"dihedral_coeff", pass_torsion_coefficients, Stage::after_box, Effect::changes_settings,
     idle_torsions("dihedrals", "type")},
    {"improper_coeff", pass_torsion_coefficients, Stage::after_box, Effect::changes_settings,
     idle_torsions("impropers", "type")},
    {"special_bonds", set_special_weights, Stage::any, Effect::changes_settings,
     Syntax("Weights the pair forces between atoms 1, 2 and 3 bonds apart. Weights that a line does not set "
            "are 0.",
            {},
            {weight_keyword("lj"),
             weight_keyword("coul"),
             weight_keyword("lj/coul"),
             {"fene", {}, "lj/coul 0 1 1"},
             {"charmm", {}, "lj/coul 0 0 0"},
             {"dreiding", {}, "lj/coul 0 0 1"},
             {"amber", {}, "lj 0 0 0.5, coul 0 0 5/6"},
             {"angle", {arg::yes_no()}, "only no"},
             {"dihedral", {arg::yes_no()}, "only no"},
             {"one/five", {arg::yes_no()}, "only no"}})},
});

}  // namespace
}  // namespace mote

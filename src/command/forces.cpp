// The force field.
#include "command/command.h"
#include "force/bonded_forces.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

PairForces& pairs_of(Job& job) { return PairForces::of(job.sim().forces); }

void choose_pair_style(Job& job, const Arguments& arguments) {
  Chosen<PairStyle>& pair = pairs_of(job).chosen;
  const Arguments settings =
      pair.choose(pair_styles(), arguments["style"].word(), arguments["argument"].words, job.comm);
  if (pair.style) pair.style->configure(settings);
}

void set_pair_coefficients(Job& job, const Arguments& arguments) {
  PairStyle& style = pairs_of(job).chosen.required("pair");
  const auto types = [&](const char* name) {
    return job.system().types_named(Typed::atom, arguments[name].word());
  };
  style.set_coefficients(types("I"), types("J"), arguments["argument"].words);
}

void modify_pair_options(const Arguments& arguments, PairOptions& options) {
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "shift") options.shift = keyword.yes();
    if (keyword.name == "tail") options.tail = keyword.yes();
    if (keyword.name == "compute") options.is_computed = keyword.yes();
    if (keyword.name == "special") {
      const std::array weights{1.0, keyword.real(1), keyword.real(2), keyword.real(3)};
      if (!keyword.is("coul")) options.special_lj = weights;
      if (!keyword.is("lj")) options.special_coulomb = weights;
    }
    if (keyword.name != "mix") continue;
    options.mixing = keyword.is("geometric")
                         ? MixingRule::geometric
                         : (keyword.is("arithmetic") ? MixingRule::arithmetic : MixingRule::sixthpower);
  }
}

void modify_pair(Job& job, const Arguments& arguments) {
  const Argument& part = arguments["pair"];
  std::vector<PairStyle*> styles =
      pairs_of(job).chosen.required("pair").parts_named(part.empty() ? "" : without_suffix(part.word()));
  if (styles.empty()) {
    fail("pair_style {} has no part {}; name one of its styles", pairs_of(job).chosen.name, part.word());
  }
  if (arguments.given("special") && (part.empty() || styles[0] == pairs_of(job).chosen.style.get())) {
    fail(
        "pair_modify special is for a part of a hybrid style; put 'pair STYLE' before it, or use "
        "special_bonds");
  }
  if (part.words.size() > 1) {
    styles = {
        styles[IndexRange::single(part.word(1), static_cast<int>(styles.size()), "number of the style") - 1]};
  }
  for (PairStyle* style : styles) modify_pair_options(arguments, style->options);
}

void set_dielectric(Job& job, const Arguments& arguments) {
  pairs_of(job).dielectric = arguments["value"].real();
}

template <Typed kind>
void choose_bonded_style(Job& job, const Arguments& arguments) {
  const std::optional<std::string> warning =
      BondedForces::of(job.sim().forces, kind)
          .choose_style(arguments["style"].word(), arguments["argument"].words);
  if (warning) job.log.warn("{}: {}", job.where.name(), *warning);
}

template <Typed kind>
void set_bonded_coefficients(Job& job, const Arguments& arguments) {
  BondedForces::of(job.sim().forces, kind)
      .set_coefficients(arguments["type"].word(), arguments["argument"].words);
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
    if (name == "one/five" && keyword.yes()) {
      fail("mote has no 'special_bonds one/five yes'; weights reach three bonds far");
    }
  }
  weights.need_angle = arguments["angle"].yes();
  weights.need_dihedral = arguments["dihedral"].yes();
  pairs_of(job).special_weights = weights;
}

Keyword weight_keyword(std::string name) {
  const auto weight = [](std::string pair) { return arg::real(std::move(pair)).at_least(0).at_most(1); };
  return {std::move(name), {weight("w12"), weight("w13"), weight("w14")}};
}

Syntax style_choice(std::string summary) {
  return Syntax(std::move(summary), {arg::word("style"), style_arguments()});
}
template <Typed kind>
bool register_bonded_commands() {
  const std::string name(name_of(kind));
  return commands().add(
      {{name + "_style", choose_bonded_style<kind>, Stage::any, Effect::changes_settings,
        style_choice(fmt::format("Chooses the {} potential, or none.", name))},
       {name + "_coeff", set_bonded_coefficients<kind>, Stage::after_box, Effect::changes_settings,
        Syntax(fmt::format("Sets the coefficients of {} types.", name),
               {arg::word("type").means("a type, or a range"), style_arguments()})}});
}

const bool bonded_commands_registered =
    register_bonded_commands<Typed::bond>() && register_bonded_commands<Typed::angle>() &&
    register_bonded_commands<Typed::dihedral>() && register_bonded_commands<Typed::improper>();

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
             {"special",
              {arg::choice("which", {"lj", "coul", "lj/coul"}), arg::real("w12").at_least(0).at_most(1),
               arg::real("w13").at_least(0).at_most(1), arg::real("w14").at_least(0).at_most(1)},
              "that part's weights, in place of those of special_bonds"},
             {"compute", {arg::yes_no().otherwise("yes")}, "no leaves the forces and energies out"},
             {"table", {arg::integer("bits").at_least(0)}, "has no effect"},
             {"tabinner", {arg::real("distance").above(0)}, "has no effect"},
             {"table/disp", {arg::integer("bits").at_least(0)}, "has no effect"},
             {"tabinner/disp", {arg::real("distance").above(0)}, "has no effect"},
             {"neigh/trim", {arg::yes_no()}, "has no effect"},
             {"compute/tally", {arg::yes_no()}, "has no effect"},
             {"nofdotr", {}, "has no effect"}})},
    {"dielectric", set_dielectric, Stage::any, Effect::changes_settings,
     Syntax("Divides all Coulomb interactions by a dielectric constant; the default is 1.",
            {arg::real("value").above(0)})},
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
             {"angle",
              {arg::yes_no().otherwise("no")},
              "weight a 1-3 pair only if an angle or a dihedral has it"},
             {"dihedral", {arg::yes_no().otherwise("no")}, "weight a 1-4 pair only if a dihedral has it"},
             {"one/five", {arg::yes_no()}, "only no"}})},
});

}  // namespace
}  // namespace mote

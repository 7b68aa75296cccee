#include "force/bonded_forces.h"

#include "force/force_field.h"

namespace mote {
namespace {

bool register_links(Typed kind, int place) {
  const auto make = [kind](const TermContext& context) {
    return std::make_unique<BondedForces>(kind, context);
  };
  return term_kinds().add(std::string(name_of(kind)), {place, Timers::bond, make});
}

// force/bond_forces.cpp has the bonds.
const bool bonded_forces_registered = register_links(Typed::angle, 300) &&
                                      register_links(Typed::dihedral, 400) &&
                                      register_links(Typed::improper, 500);

}  // namespace

BondedForces::BondedForces(Typed kind, const TermContext& context)
    : context_(context), links_(context.system.topology.of(kind)) {
  context.system.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    if (links.kind == kind) list_ = std::make_unique<SizedLinkList<size>>(links);
  });
}

BondedForces& BondedForces::of(const ForceField& forces, Typed kind) {
  return forces.term<BondedForces>(name_of(kind));
}

std::optional<std::string> BondedForces::choose_style(std::string name, Words words) {
  const Registry<ForceStyle<BondedStyle>>& styles = bonded_styles(links_.kind);
  const bool is_hybrid = without_suffix(name) == "hybrid";
  const bool has_one_part = is_hybrid && words.size() == 1 && words[0] != "none";
  if (has_one_part) name = std::exchange(words, Words())[0];
  missing_style_.clear();
  if (is_torsion() && name != "none" && !styles.has(name)) {
    chosen = {};
    missing_style_ = name;
    return fmt::format("mote has no {0} style '{1}', which has no effect while there are no {0}s",
                       links_.name, name);
  }
  if (const AtomStyle& atoms = context_.system.style; !atoms.has(links_.kind) && name != "none") {
    fail("atom_style {} has no {}s; put {} first", atoms.name, links_.name,
         AtomStyle::those_with(links_.kind));
  }
  if (is_hybrid && !has_one_part) {
    fail(
        "mote's {0}_style hybrid takes exactly one style so far, as in '{0}_style hybrid harmonic'; give all "
        "{0} types the same",
        links_.name);
  }
  chosen.choose(styles, name, words, context_.comm);
  chosen.is_sole_part = is_hybrid;
  return std::nullopt;
}

bool BondedForces::passes_over_coefficients() const {
  return !chosen.style && is_torsion() && (links_.total == 0 || !missing_style_.empty());
}

void BondedForces::set_coefficients(std::string_view types, Words words) {
  if (passes_over_coefficients()) return;
  BondedStyle& style = chosen.required(links_.name);
  const IndexRange range = context_.system.types_named(links_.kind, types);
  if (!chosen.is_sole_part) return style.set_coefficients(range, words);
  if (!words.empty() && words[0] == "none") {
    fail("mote's {0}_style hybrid has no 'none'; give these {0}s style {1} with K = 0", links_.name,
         chosen.name);
  }
  if (words.empty() || without_suffix(words[0]) != chosen.name) {
    fail("with {0}_style hybrid {1}, the coefficients follow the name of the style; put '{1}' after the type",
         links_.name, chosen.name);
  }
  style.set_coefficients(range, words.subspan(1));
}

std::vector<std::string> BondedForces::data_lines() const {
  return chosen.style ? chosen.style->data_lines(links_.types) : std::vector<std::string>();
}

void BondedForces::keep_definition(State& state) {
  // Torsions without a style leave no section, so the fingerprints of files from before there were any still
  // fit.
  if (is_torsion() && (state.loads() ? !state.has(links_.name) : !chosen.style)) return;
  chosen.keep(state[links_.name], bonded_styles(links_.kind), context_.comm);
}

void BondedForces::prepare_style() const {
  if (chosen.style) chosen.style->prepare(links_.types, clamps());
}

void BondedForces::prepare(ListDemand& demand) {
  prepare_style();
  if (acts()) demand.links.push_back(list_.get());
}

void BondedForces::set_up() {
  const bool is_first = !std::exchange(is_set_up_, true) && !context_.system.clock.is_resuming;
  if (chosen.style || links_.total == 0) return;
  if (!missing_style_.empty()) {
    fail(
        "there are {0}s, and mote has no {0} style '{1}'; load a plugin that has it before the {0}_style "
        "line",
        links_.name, missing_style_);
  }
  if (is_first) context_.log.warn("there are {0}s but no {0}_style, so they exert no force", links_.name);
}

}  // namespace mote

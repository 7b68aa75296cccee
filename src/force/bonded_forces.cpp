#include "force/bonded_forces.h"

#include "force/force_field.h"
#include "force/hybrid_links.h"
#include "force/pair_forces.h"
#include "system/rotors.h"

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

HybridLinks* as_hybrid(const Chosen<BondedStyle>& chosen) {
  return dynamic_cast<HybridLinks*>(chosen.style.get());
}

/// The first of the styles on a line that does not exist; empty if all do.
std::string first_unknown(const Registry<ForceStyle<BondedStyle>>& styles, const std::string& name,
                          Words words) {
  if (without_suffix(name) != "hybrid") return name == "none" || styles.has(name) ? "" : name;
  for (const Words part : HybridLinks::split_into_parts(styles, words)) {
    if (part[0] != "none" && !styles.has(part[0])) return part[0];
  }
  return "";
}

template <int size>
void switch_held_links(const Rows<Link<size>>& links, const Rows<const int>& is_held, bool on) {
  for_each(
      "switch held links", static_cast<int>(is_held.size()), KOKKOS_LAMBDA(int slot) {
        if (is_held[slot] != 0 && links[slot].acts() != on) links[slot].type = -links[slot].type;
      });
}

/// Builds another list while the held links are switched off.
template <int size>
class UnheldLinkList final : public LinkList {
 public:
  UnheldLinkList(const Links<size>& links, LinkList& list,
                 const std::vector<std::weak_ptr<LinkHolder>>& holders)
      : links_(links), list_(list), holders_(holders) {}

  LinkSurvey build(int owned, const IdLookup& lookup, const Box& box, Driver driver) override {
    std::vector<Rows<const int>> held;
    for (const std::weak_ptr<LinkHolder>& holder : holders_) {
      if (const auto living = holder.lock()) held.push_back(living->held_slots(links_.kind));
    }
    for (const Rows<const int>& slots : held) switch_held_links(links_.field.view(), slots, false);
    const LinkSurvey survey = list_.build(owned, lookup, box, driver);
    for (const Rows<const int>& slots : held) switch_held_links(links_.field.view(), slots, true);
    return survey;
  }

 private:
  const Links<size>& links_;
  LinkList& list_;
  const std::vector<std::weak_ptr<LinkHolder>>& holders_;
};

}  // namespace

BondedForces::BondedForces(Typed kind, const TermContext& context)
    : context_(context), links_(context.system.topology.of(kind)) {
  context.system.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    if (links.kind != kind) return;
    list_ = std::make_unique<SizedLinkList<size>>(links);
    list_builder_ = std::make_unique<UnheldLinkList<size>>(links, *list_, holders_);
  });
}

BondedForces& BondedForces::of(const ForceField& forces, Typed kind) {
  return forces.term<BondedForces>(name_of(kind));
}

std::optional<std::string> BondedForces::choose_style(const std::string& name, Words words) {
  const Registry<ForceStyle<BondedStyle>>& styles = bonded_styles(links_.kind);
  missing_style_ = is_torsion() ? first_unknown(styles, name, words) : "";
  if (!missing_style_.empty()) {
    chosen = {};
    return fmt::format("mote has no {0} style '{1}', which has no effect while there are no {0}s",
                       links_.name, missing_style_);
  }
  if (const AtomStyle& atoms = context_.system.style;
      !atoms.has(links_.kind) && name != "none" && !is_torsion()) {
    fail("atom_style {} has no {}s; put {} first", atoms.name, links_.name,
         AtomStyle::those_with(links_.kind));
  }
  const Arguments settings = chosen.choose(styles, name, words, context_.comm);
  if (chosen.style) chosen.style->configure(settings);
  return std::nullopt;
}

bool BondedForces::passes_over_coefficients() const {
  if (!is_torsion()) return false;
  return chosen.style ? links_.types == 0 : links_.total == 0 || !missing_style_.empty();
}

void BondedForces::set_coefficients(std::string_view types, Words words) {
  if (passes_over_coefficients()) return;
  BondedStyle& style = chosen.required(links_.name);
  style.set_coefficients(context_.system.types_named(links_.kind, types), words);
}

std::vector<const Chosen<BondedStyle>*> BondedForces::parts() const {
  if (const HybridLinks* hybrid = as_hybrid(chosen)) return hybrid->parts();
  return std::vector<const Chosen<BondedStyle>*>(chosen.style ? 1 : 0, &chosen);
}

BondedStyle* BondedForces::part_named(std::string_view name) const {
  for (const Chosen<BondedStyle>* part : parts()) {
    if (part->name == without_suffix(name)) return part->style.get();
  }
  return nullptr;
}

std::string BondedForces::style_of(int type) const {
  const HybridLinks* hybrid = as_hybrid(chosen);
  return hybrid ? hybrid->style_of(type) : chosen.name;
}

std::vector<std::string> BondedForces::data_lines() const {
  return chosen.style ? chosen.style->data_lines(links_.types) : std::vector<std::string>();
}

void BondedForces::leave_out(std::weak_ptr<LinkHolder> holder) {
  std::erase_if(holders_, [](const std::weak_ptr<LinkHolder>& old) { return old.expired(); });
  holders_.push_back(std::move(holder));
}

void BondedForces::keep_definition(State& state) {
  // Torsions without a style leave no section, so the fingerprints of files from before there were any still
  // fit.
  if (is_torsion() && (state.loads() ? !state.has(links_.name) : !chosen.style)) return;
  State own = state[links_.name];

  // A hybrid of one style is kept as that style, with a mark.
  HybridLinks* const hybrid = state.loads() ? nullptr : as_hybrid(chosen);
  Chosen<BondedStyle>* const sole_part = hybrid ? hybrid->sole_part() : nullptr;
  (sole_part ? *sole_part : chosen).keep(own, bonded_styles(links_.kind), context_.comm);
  bool is_marked = state.loads() ? own.has("sole part") : sole_part != nullptr;
  if (is_marked) own("sole part", is_marked);
  if (is_marked && state.loads()) {
    own.require(chosen.style && !as_hybrid(chosen), "sole part");
    chosen = {"hybrid", std::make_unique<HybridLinks>(links_.kind, context_.comm, std::move(chosen))};
  }
}

void BondedForces::prepare_style() const {
  if (chosen.style) chosen.style->prepare({links_.types, clamps(), context_.system.units});
}

void BondedForces::prepare(ListDemand& demand) {
  prepare_style();
  std::vector<const BondedStyle*> by_type(links_.types + 1);
  for (int type = 1; type <= links_.types; ++type) by_type[type] = part_named(style_of(type));
  end_pairs_.prepare(links_.kind, by_type);
  if (!acts()) return;
  demand.links.push_back(list_builder_.get());
  if (!chosen.style->turns_dipoles()) return;
  require_rotors(context_.system, Rotor::dipole, fmt::format("{}_style {}", links_.name, chosen.name));
  demand.needs.dipoles = true;
}

Tally BondedForces::add_forces(const ForcePass& shared_pass) {
  ForcePass pass = shared_pass;
  if (chosen.style->turns_dipoles()) {
    context_.neighborhood.halo().copy_to_ghosts(*context_.system.dipole());
    pass.dipole = context_.system.dipole()->view();
  }
  return chosen.style->add_forces(pass, *list_).tally;
}

Tally BondedForces::add_end_pairs(const ForcePass& pass, PairStyle& style, const SpecialWeights& weights) {
  return acts() && end_pairs_.act() ? end_pairs_.add_forces(pass, *list_, style, weights) : Tally{};
}

void BondedForces::set_up() {
  const PairForces& pairs = PairForces::of(context_.forces);
  end_pairs_.check(pairs.chosen.style.get(), pairs.special_weights);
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

// Makes a bond, angle, dihedral or improper style of a potential. A potential is a struct with:
//
//   coefficients()             the Syntax of bond_coeff and its like after the type, with a summary
//   Parameters<Real>           what the kernel needs, as members of type Real
//   parameters(c)              those, from the deck's Coefficients
//   evaluate(..., parameters)  for a number or a pack: a bond's Term from r^2, an AngleTerm from
//                              cos(theta), or a TorsionTerm from cos(phi) and sin(phi)
//
// and, where it has them:
//
//   Kernel                     a base that has Parameters and evaluate(), if several styles share it
//   settings()                 the keywords or parameters of bond_style and its like, as a Syntax
//   limits(c)                  if its bonds have a finite extension; parameters(c) can read c["clamps"]
//   rest_length(c)             if it is not c["r0"]
//   terms(), table(c)          for any number of terms: see potential/link_series.h
#pragma once

#include "potential/type_link_style.h"

namespace mote {

/// What the drivers take: a potential that knows the size of its links.
template <class Formula, int size>
struct OfLinks : Formula {
  static constexpr int atoms = size;
};

template <class Formula>
struct KernelOf : std::type_identity<Formula> {};

template <class Formula>
  requires requires { typename Formula::Kernel; }
struct KernelOf<Formula> : std::type_identity<typename Formula::Kernel> {};

template <class Formula>
RepeatedTerms repeated_terms_of() {
  if constexpr (requires { &Formula::terms; }) {
    return Formula::terms();
  } else {
    return {};
  }
}

template <class Formula, Typed link_kind>
class BondedPotential : public TypeLinkStyle {
  using Potential = OfLinks<typename KernelOf<Formula>::type, atoms_in(link_kind)>;

 public:
  explicit BondedPotential(const StyleOrigin& origin)
      : TypeLinkStyle(link_kind, origin, repeated_terms_of<Formula>()) {}

  void prepare(const LinkSetting& setting) final {
    std::vector<Row> rows(setting.types + 1);
    for (const auto& [type, coefficients] : complete_coefficients(setting)) {
      rows[type].entry = {std::pow(limits(type).watched(setting.clamps), 2),
                          Formula::parameters(coefficients)};
    }
    rows_.assign(rows);
  }

  [[nodiscard]] double rest_length(int type) const final {
    if constexpr (requires { &Formula::rest_length; }) {
      return Formula::rest_length(coefficients_of(type));
    } else {
      return TypeLinkStyle::rest_length(type);
    }
  }

  [[nodiscard]] BondLimits limits([[maybe_unused]] int type) const final {
    if constexpr (requires { &Formula::limits; }) {
      return Formula::limits(coefficients_of(type));
    } else {
      return {};
    }
  }

  [[nodiscard]] BondedOutcome add_forces(const ForcePass& pass, const LinkList& list) const final {
    return add_bonded_forces<Potential>(pass, rows_.view(), covered(), list.of_size<Potential::atoms>());
  }

  void probe(const Rows<LinkProbe>& links) const final {
    const BondedTable<Potential> table = rows_.view();
    const CoveredTypes types = covered();
    for_each(
        "probe links", static_cast<int>(links.size()), KOKKOS_LAMBDA(int k) {
          if (!types.has(links[k].type)) return;
          LinkForces<Potential, double> link;
          for (int arm = 0; arm < Potential::atoms - 1; ++arm) link.arms[arm] = to_triple(links[k].arms[arm]);
          link.evaluate(table[links[k].type].entry);
          links[k].energy += link.energy;
          for (int arm = 0; arm < Potential::atoms - 1; ++arm)
            links[k].forces[arm] += to_vec(link.forces[arm]);
        });
  }

 protected:
  [[nodiscard]] std::vector<double> table_for([[maybe_unused]] int type) const override {
    if constexpr (requires { &Formula::table; }) {
      return Formula::table(coefficients_of(type));
    } else {
      return {};
    }
  }

 private:
  using Row = TableRow<BondedEntry<Potential, double>>;

  Buffer<Row> rows_;
};

/// `Implementation` is for a style that keeps more than numbers.
template <class Potential, Typed kind, template <class, Typed> class Implementation>
bool register_bonded(std::string name) {
  const Syntax syntax = Potential::coefficients();
  Syntax settings;
  if constexpr (requires { &Potential::settings; }) settings = Potential::settings();
  std::vector<Parameter> parameters = syntax.parameters();
  if constexpr (requires { &Potential::terms; }) parameters.push_back(Potential::terms().placeholder());
  return bonded_styles(kind).add(
      std::move(name),
      {Syntax(syntax.summary(), settings.parameters(), settings.keywords()), Syntax("", parameters),
       [](const StyleOrigin& origin) { return std::make_unique<Implementation<Potential, kind>>(origin); }});
}

template <class Potential, template <class, Typed> class Implementation = BondedPotential>
bool register_bond(std::string name) {
  return register_bonded<Potential, Typed::bond, Implementation>(std::move(name));
}

template <class Potential, template <class, Typed> class Implementation = BondedPotential>
bool register_angle(std::string name) {
  return register_bonded<Potential, Typed::angle, Implementation>(std::move(name));
}

template <class Potential, template <class, Typed> class Implementation = BondedPotential>
bool register_dihedral(std::string name) {
  return register_bonded<Potential, Typed::dihedral, Implementation>(std::move(name));
}

template <class Potential, template <class, Typed> class Implementation = BondedPotential>
bool register_improper(std::string name) {
  return register_bonded<Potential, Typed::improper, Implementation>(std::move(name));
}

}  // namespace mote

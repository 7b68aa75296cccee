// Makes a bond, angle, dihedral or improper style of a potential. A potential is a struct with:
//
//   coefficients()             the Syntax of bond_coeff and its like after the type, with a summary
//   Parameters<Real>           what the kernel needs, as members of type Real
//   parameters(c)              those, from the deck's Coefficients
//   evaluate(..., parameters)  for a number or a pack: a bond's Term from r^2, an AngleTerm from
//                              cos(theta), or a TorsionTerm from cos(phi) and sin(phi)
//
// and, if its bonds have a finite extension, limits(c). parameters(c) can then read c["clamps"].
#pragma once

#include <map>

#include "force/coefficients.h"
#include "force/force_styles.h"

namespace mote {

/// What the drivers take: a potential that knows the size of its links.
template <class Formula, int size>
struct OfLinks : Formula {
  static constexpr int atoms = size;
};

template <class Formula, Typed link_kind>
class BondedPotential final : public BondedStyle {
  using Potential = OfLinks<Formula, atoms_in(link_kind)>;

 public:
  explicit BondedPotential(const StyleOrigin& origin) : name_(origin.name), syntax_(origin.coefficients) {}

  void set_coefficients(IndexRange types, Words values) override {
    const Coefficients coefficients(syntax_,
                                    syntax_.parse(fmt::format("{}_coeff for {}", kind, name_), values));
    for (int type = types.first; type <= types.last; ++type) given_[type] = coefficients;
  }

  void keep(State& state) override { keep_coefficients(state, given_); }

  void prepare(int types, bool clamps) override {
    std::vector<Row> rows(types + 1);
    for (int type = 1; type <= types; ++type) {
      require_coefficients(type);
      Coefficients coefficients = given_.at(type);
      coefficients.set("clamps", clamps);
      rows[type].entry = {std::pow(limits(type).watched(clamps), 2), Potential::parameters(coefficients)};
    }
    rows_.assign(rows);
  }

  std::vector<double*> adjustable(std::string_view name, IndexRange types) override {
    std::vector<double*> numbers;
    for (int type = types.first; type <= types.last; ++type) {
      require_coefficients(type);
      numbers.push_back(&given_.at(type).adjustable(name));
    }
    return numbers;
  }

  [[nodiscard]] BondLimits limits([[maybe_unused]] int type) const override {
    if constexpr (requires { &Potential::limits; }) {
      return Potential::limits(given_.at(type));
    } else {
      return {};
    }
  }

  [[nodiscard]] BondedOutcome add_forces(const ForcePass& pass, const LinkList& list) const override {
    return add_bonded_forces<Potential>(pass, rows_.view(), list.of_size<Potential::atoms>());
  }

  void probe(const Rows<LinkProbe>& links) const override {
    const BondedTable<Potential> table = rows_.view();
    for_each(
        "probe links", static_cast<int>(links.size()), KOKKOS_LAMBDA(int k) {
          LinkForces<Potential, double> link;
          for (int arm = 0; arm < Potential::atoms - 1; ++arm) link.arms[arm] = to_triple(links[k].arms[arm]);
          link.evaluate(table[links[k].type].entry);
          links[k].energy += link.energy;
          for (int arm = 0; arm < Potential::atoms - 1; ++arm)
            links[k].forces[arm] += to_vec(link.forces[arm]);
        });
  }

  [[nodiscard]] std::vector<std::string> data_lines(int types) const override {
    std::vector<std::string> lines;
    if (std::ssize(given_) < types) return lines;
    for (const auto& [type, coefficients] : given_) {
      lines.push_back(fmt::format("{}{}", type, coefficients.text(syntax_, true)));
    }
    return lines;
  }

 private:
  using Row = TableRow<BondedEntry<Potential, double>>;
  static constexpr std::string_view kind = name_of(link_kind);

  void require_coefficients(int type) const {
    if (given_.contains(type)) return;
    fail("{}_style {} has no coefficients for type {}; add '{}'", kind, name_, type,
         syntax_.usage(fmt::format("{}_coeff {}", kind, type)));
  }

  std::string name_;
  const Syntax& syntax_;
  std::map<int, Coefficients> given_;
  Buffer<Row> rows_;
};

template <class Potential, Typed kind>
bool register_bonded(std::string name) {
  const Syntax syntax = Potential::coefficients();
  return bonded_styles(kind).add(
      std::move(name),
      {Syntax(syntax.summary()), Syntax("", syntax.parameters()),
       [](const StyleOrigin& origin) { return std::make_unique<BondedPotential<Potential, kind>>(origin); }});
}

template <class Potential>
bool register_bond(std::string name) {
  return register_bonded<Potential, Typed::bond>(std::move(name));
}

template <class Potential>
bool register_angle(std::string name) {
  return register_bonded<Potential, Typed::angle>(std::move(name));
}

template <class Potential>
bool register_dihedral(std::string name) {
  return register_bonded<Potential, Typed::dihedral>(std::move(name));
}

template <class Potential>
bool register_improper(std::string name) {
  return register_bonded<Potential, Typed::improper>(std::move(name));
}

}  // namespace mote

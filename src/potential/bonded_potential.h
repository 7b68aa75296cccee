// Makes a bond or angle style of a potential. A potential is a struct with:
//
//   atoms                      2 for a bond, 3 for an angle
//   coefficients()             the Syntax of bond_coeff or angle_coeff after the type, with a summary
//   Parameters<Real>           what the kernel needs, as members of type Real
//   parameters(c)              those, from the deck's Coefficients
//   evaluate(x, parameters)    a Term for x = r^2, or an AngleTerm for x = cos(theta); also for packs
//
// and, if its bonds have a finite extension, limits(c). parameters(c) can then read c["clamps"].
#pragma once

#include <map>

#include "force/coefficients.h"
#include "force/force_styles.h"

namespace mote {

template <class Potential>
class BondedPotential final : public BondedStyle<Potential::atoms> {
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

  [[nodiscard]] BondedOutcome add_forces(const ForcePass& pass,
                                         const BondedList<Potential::atoms>& list) const override {
    return add_bonded_forces<Potential>(pass, rows_.view(), list);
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
  static constexpr std::string_view kind = Links<Potential::atoms>::name;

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

template <class Potential>
bool register_bonded(std::string name) {
  const Syntax syntax = Potential::coefficients();
  return bonded_styles<Potential::atoms>().add(
      std::move(name),
      {Syntax(syntax.summary()), Syntax("", syntax.parameters()),
       [](const StyleOrigin& origin) { return std::make_unique<BondedPotential<Potential>>(origin); }});
}

}  // namespace mote

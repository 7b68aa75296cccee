// Makes a bond or angle style of a potential. A potential is a struct with:
//
//   atoms                      2 for a bond, 3 for an angle
//   coefficients()             the Syntax of bond_coeff or angle_coeff after the type, with a summary
//   Parameters<Real>           what the kernel needs, as members of type Real
//   parameters(c)              those, from the deck's Coefficients
//   evaluate(x, parameters)    a Term for x = r^2, or an AngleTerm for x = cos(theta); also for packs
//   force_scale(c, length)     a typical force, given a typical bond length
//
// and, if its bonds can break, breaking_length(c).
#pragma once

#include <map>

#include "run/coefficients.h"
#include "run/force_styles.h"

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

  void prepare(int types) override {
    std::vector<Row> rows(types + 1);
    for (int type = 1; type <= types; ++type) {
      if (!given_.contains(type)) {
        fail("{}_style {} has no coefficients for type {}; add '{}'", kind, name_, type,
             syntax_.usage(fmt::format("{}_coeff {}", kind, type)));
      }
      rows[type].entry = {breaking_length(type) * breaking_length(type),
                          Potential::parameters(given_.at(type))};
    }
    rows_.assign(rows);
  }

  std::vector<double*> adjustable(std::string_view name, IndexRange types) override {
    prepare(types.last);
    std::vector<double*> numbers;
    for (int type = types.first; type <= types.last; ++type) {
      numbers.push_back(&given_.at(type).adjustable(name));
    }
    return numbers;
  }

  [[nodiscard]] ForceScales force_scales(double bond_length) const override {
    ForceScales scales;
    for (const auto& [type, coefficients] : given_) {
      scales.add(Potential::force_scale(coefficients, bond_length));
    }
    return scales;
  }

  [[nodiscard]] double breaking_length([[maybe_unused]] int type) const override {
    if constexpr (requires { &Potential::breaking_length; }) {
      return Potential::breaking_length(given_.at(type));
    } else {
      return HUGE_VAL;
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

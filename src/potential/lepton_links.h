// What the bond, angle and dihedral styles `lepton` share.
#pragma once

#include <ranges>

#include "potential/bonded_potential.h"
#include "potential/lepton_formula.h"
#include "potential/link_angles.h"

namespace mote {

struct LeptonLink {
  static Syntax offset_settings() {
    return Syntax("", {},
                  {{"auto_offset", {}, "subtract the formula's value at 0; the default"},
                   {"no_offset", {}, "take it as it is"}});
  }

  template <class Real>
  struct Parameters {
    Real program;
    Real origin;  ///< where the formula's argument is 0
  };
};

template <class Formula, Typed kind>
class LeptonLinks final : public BondedPotential<Formula, kind>, public VariableReader {
 public:
  using BondedPotential<Formula, kind>::BondedPotential;

  void configure(const Arguments& settings) override {
    is_offset_ = kind != Typed::dihedral;
    for (const Argument& keyword : settings.keywords()) is_offset_ = keyword.name == "auto_offset";
  }

  void set_coefficients(IndexRange types, Words values) override {
    const std::string text = checked_lepton_text(this->parse(values)["formula"].word(), Formula::argument);
    TypeLinkStyle::set_coefficients(types, values);
    for (int type = types.first; type <= types.last; ++type) formulas_[type] = text;
  }

  void keep(State& state) override {
    state("is offset", is_offset_);
    state("formulas", formulas_);
    TypeLinkStyle::keep(state);
    state.require(std::ranges::equal(std::views::keys(formulas_), std::views::keys(this->given())),
                  "formulas");
  }

  [[nodiscard]] std::set<std::string> variables_read() const override {
    std::set<std::string> names;
    for (const auto& [type, text] : formulas_) names.merge(variables_in_lepton(text));
    return names;
  }

  [[nodiscard]] std::vector<std::string> data_lines(int types) const override {
    std::vector<std::string> lines = TypeLinkStyle::data_lines(types);
    auto formula = formulas_.begin();
    for (std::string& line : lines) line += ' ' + (formula++)->second;
    return lines;
  }

 private:
  [[nodiscard]] std::vector<double> table_for(int type) const override {
    LeptonProgram program(formulas_.at(type), Formula::argument, variable_values);
    if (is_offset_)
      program.shift_to_zero_at(0, fmt::format("use '{}_style lepton no_offset'", name_of(kind)));
    return as_table<LeptonStep>(program.steps());
  }

  bool is_offset_ = false;
  std::map<int, std::string> formulas_;
};

}  // namespace mote

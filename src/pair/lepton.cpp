#include "core/scoped_value.h"
#include "potential/lepton_table.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

struct Lepton {
  static Syntax settings() {
    return Syntax("The energy is a formula of r. It has no mixing rule.", {global_cutoff()});
  }
  static Syntax coefficients() { return Syntax("", {arg::word("formula"), own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real intervals;  // the addresses of a LeptonTable's, and of the program
    Real program;
    Real per_octave;
    Real index_offset;
    Real cutoff2;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["intervals"], c["program"], c["per octave"], c["index offset"], c["cutoff"] * c["cutoff"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real exponent = exponent_of(r2);
    const Real place = r2 * two_to_the_shifted(integer_shift - exponent) * p.per_octave;
    const Real t = place - floor(place);
    const Real index = mul_add(exponent, p.per_octave, p.index_offset) + floor(place);
    const Real row = only_if(r2 < p.cutoff2, select(index > 1.0, index, 1.0));
    const auto c = read_at<LeptonInterval>(mul_add(row, Real(sizeof(LeptonInterval<double>)), p.intervals));
    const auto quintic = [&](const std::array<Real, 6>& a) {
      const Real t2 = t * t;
      return mul_add(mul_add(mul_add(a[5], t, a[4]), t2, mul_add(a[3], t, a[2])), t2, mul_add(a[1], t, a[0]));
    };
    const Term<Real> fitted{quintic(c.energy), quintic(c.force)};
    const auto is_unfitted = c.force[0] >= HUGE_VAL;
    if (!simd::any(is_unfitted)) [[likely]]
      return fitted;

    const Real r = sqrt(r2);
    const Term<Real> exact = bond_term(r, run_lepton(only_if(is_unfitted, p.program), r));
    return {select(is_unfitted, exact.energy, fitted.energy),
            select(is_unfitted, exact.force_over_r, fitted.force_over_r)};
  }

  static constexpr bool is_never_shifted = true;  // the program has the shift
  static constexpr bool needs_doubles = true;
};

/// A formula with one cutoff, where kernels can read it.
class LeptonOnDevice {
 public:
  LeptonOnDevice(const std::string& text, const VariableValues& values, double cutoff, bool is_shifted) {
    LeptonProgram program(text, "r", values);
    program.require_finite_at((1 - 1e-9) * cutoff, "shorten the cutoff");
    if (is_shifted) program.shift_to_zero_at(cutoff, "use 'pair_modify shift no'");
    const LeptonTable table(program, cutoff);
    coefficients_ = {{"intervals", address_of(intervals_.assign(table.intervals).data())},
                     {"program", address_of(steps_.assign(program.steps()).data())},
                     {"per octave", table.per_octave},
                     {"index offset", table.index_offset},
                     {"cutoff", cutoff}};
  }

  [[nodiscard]] const Coefficients& coefficients() const { return coefficients_; }

 private:
  Buffer<LeptonInterval<double>> intervals_;
  Buffer<LeptonStep> steps_;
  Coefficients coefficients_;
};

/// The coefficient "formula" is an index into a list of texts.
class LeptonPair final : public PairPotential<Lepton>, public VariableReader {
 public:
  explicit LeptonPair(const StyleOrigin& origin) : PairPotential(origin) { zeros_.zeroed(1); }

  void keep(State& state) override {
    renumber_formulas();
    state("formulas", formulas_);
    PairPotential::keep(state);
    for (const auto& [types, c] : given()) {
      state.require(
          c.has("formula") && c["formula"] >= 0 && c["formula"] < static_cast<double>(formulas_.size()),
          "formulas");
      note_variables(types);
    }
  }

  [[nodiscard]] std::set<std::string> variables_read() const override {
    std::set<std::string> names;
    for (const TypePair& types : with_variables_) {
      names.merge(variables_in_lepton(formula_of(coefficients_of(types.first, types.second))));
    }
    return names;
  }

  void set_coefficients(IndexRange first, IndexRange second, Words values) override {
    PairPotential::set_coefficients(first, second, values);
    for (const TypePair& types : type_pairs(first, second)) note_variables(types);
  }

  void prepare(const PairSetting& setting) override {
    Tables earlier = std::exchange(tables_, {});
    std::map<TypePair, Coefficients> completed = given();
    for (auto& [types, coefficients] : completed) {
      coefficients.complete_with(settings());
      if (!covers(types.first, types.second) || coefficients["cutoff"] == 0) continue;
      coefficients = table_for(coefficients, earlier).coefficients();
    }
    const ScopedValue with_tables(given(), std::move(completed));
    PairPotential::prepare(setting);
  }

  std::vector<double*> adjustable(std::string_view name, IndexRange /*first*/,
                                  IndexRange /*second*/) override {
    fail("pair style lepton has no coefficient '{}' that could be changed; write v_name in the formula",
         name);
  }

  [[nodiscard]] std::vector<std::string> data_lines(int types, bool all_pairs) const override {
    std::vector<std::string> lines = PairPotential::data_lines(types, all_pairs);
    auto line = lines.begin();
    for (int i = 1; i <= types && !lines.empty(); ++i) {
      for (int j = i; j <= (all_pairs ? types : i); ++j) {
        const Coefficients c = coefficients_of(i, j);
        *line++ =
            fmt::format("{}{} {} {}", i, all_pairs ? fmt::format(" {}", j) : "", formula_of(c), c["cutoff"]);
      }
    }
    return lines;
  }

 private:
  /// By the arguments that they were made with.
  using Tables = std::map<std::tuple<std::string, VariableValues, double, bool>, LeptonOnDevice>;

  [[nodiscard]] const std::string& formula_of(const Coefficients& c) const {
    return formulas_[static_cast<std::size_t>(c["formula"])];
  }

  void note_variables(const TypePair& types) {
    if (!variables_in_lepton(formula_of(given().at(types))).empty()) with_variables_.insert(types);
  }

  /// By their first use, which leaves no trace of the order of the deck's lines.
  void renumber_formulas() {
    std::map<std::string, double> numbers;
    std::vector<std::string> used;
    for (auto& [types, coefficients] : given()) {
      const auto [entry, is_new] = numbers.try_emplace(formula_of(coefficients), used.size());
      if (is_new) used.push_back(entry->first);
      if (coefficients["formula"] != entry->second) coefficients.set("formula", entry->second);
    }
    formulas_ = std::move(used);
  }

  Coefficients read_coefficients(const Arguments& arguments) override {
    formulas_.push_back(checked_lepton_text(arguments["formula"].word(), "r"));
    Coefficients coefficients{{"formula", formulas_.size() - 1}};
    coefficients.complete_with(PairPotential::read_coefficients(arguments));
    return coefficients;
  }

  const LeptonOnDevice& table_for(const Coefficients& c, Tables& earlier) {
    VariableValues values;
    for (const std::string& name : variables_in_lepton(formula_of(c)))
      values[name] = variable_values.at(name);
    const Tables::key_type key{formula_of(c), values, c["cutoff"], options.shift};
    tables_.insert(earlier.extract(key));
    return tables_.try_emplace(key, formula_of(c), values, c["cutoff"], options.shift).first->second;
  }

  [[nodiscard]] Entry inert_entry() const override { return {0, 0, {address_of(zeros_.data()), 0, 0, 0, 0}}; }

  std::vector<std::string> formulas_;
  std::set<TypePair> with_variables_;  // or whose earlier formulas had some
  Tables tables_;
  Buffer<LeptonInterval<double>> zeros_;
};

const bool lepton_registered = register_pair<Lepton, LeptonPair>("lepton");

}  // namespace
}  // namespace mote

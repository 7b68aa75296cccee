#include "potential/pair_potential.h"

namespace mote {
namespace {

/// No interaction. LAMMPS decks use it to get ghosts and lists, which mote provides where they are needed.
class ZeroPair final : public PairStyle {
 public:
  explicit ZeroPair(const StyleOrigin& origin) : syntax_(origin.coefficients) {}

  static ForceStyle<PairStyle> style() {
    return {Syntax("No pair forces.", {arg::real("cutoff").at_least(0)},
                   {{"nocoeff", {}, "accept any pair_coeff line"}, {"full", {}, "has no effect"}}),
            Syntax("", {own_cutoff()}),
            [](const StyleOrigin& origin) { return std::make_unique<ZeroPair>(origin); }};
  }

  void configure(const Arguments& settings) override {
    checks_coefficients_ = !settings.given("nocoeff");
    global_cutoff_ = settings["cutoff"].real();
    own_cutoffs_.clear();
  }

  void set_coefficients(IndexRange first, IndexRange second, Words values) override {
    const Coefficients given(syntax_,
                             syntax_.parse("pair_coeff for zero", checks_coefficients_ ? values : Words()));
    for (const TypePair& types : type_pairs(first, second)) {
      own_cutoffs_.erase(types);
      if (given.has("cutoff")) own_cutoffs_[types] = given;
    }
  }

  void keep(State& state) override {
    state("checks coefficients", checks_coefficients_);
    state("cutoff", global_cutoff_);
    if (state.loads() ? state.has("uses") : !own_cutoffs_.empty()) keep_coefficients(state, own_cutoffs_);
  }

  void prepare(const PairSetting& setting) override {
    nominal_cutoff_ = 0;
    for (int type = 1; type <= setting.types; ++type) {
      nominal_cutoff_ = std::max(nominal_cutoff_, cutoff_of(type, type));
    }
    for (const auto& [types, given] : own_cutoffs_)
      nominal_cutoff_ = std::max(nominal_cutoff_, given["cutoff"]);
  }

  [[nodiscard]] double cutoff() const override { return 0; }
  [[nodiscard]] TailCorrection tail(std::span<const double> /*atoms_by_type*/) const override { return {}; }
  [[nodiscard]] double nominal_cutoff() const override { return nominal_cutoff_; }
  std::vector<PairStyle*> parts_named(std::string_view name) override {
    return std::vector<PairStyle*>(name.empty() || name == "zero" ? 1 : 0, this);
  }

  [[nodiscard]] Tally add_forces(const ForcePass& /*pass*/, const PairLists& /*lists*/,
                                 const SpecialWeights& /*weights*/, const Box& /*box*/) const override {
    return {};
  }

  void probe(const Rows<PairProbe>& /*pairs*/) const override {}

  [[nodiscard]] std::vector<std::string> data_lines(int types, bool all_pairs) const override {
    std::vector<std::string> lines;
    for (int i = 1; i <= types; ++i) {
      if (!all_pairs) lines.push_back(std::to_string(i));
      for (int j = i; j <= types && all_pairs; ++j)
        lines.push_back(fmt::format("{} {} {}", i, j, cutoff_of(i, j)));
    }
    return lines;
  }

 private:
  [[nodiscard]] double cutoff_of(int i, int j) const {
    if (const auto own = own_cutoffs_.find({i, j}); own != own_cutoffs_.end()) return own->second["cutoff"];
    return i == j ? global_cutoff_ : Mixer{options.mixing}.length(cutoff_of(i, i), cutoff_of(j, j));
  }

  const Syntax& syntax_;
  bool checks_coefficients_ = true;
  double global_cutoff_ = 0;
  std::map<TypePair, Coefficients> own_cutoffs_;
  double nominal_cutoff_ = 0;
};

const bool zero_pair_registered = pair_styles().add("zero", ZeroPair::style());

}  // namespace
}  // namespace mote

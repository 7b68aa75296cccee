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
    nominal_cutoff_ = settings["cutoff"].real();
  }

  void set_coefficients(IndexRange /*first*/, IndexRange /*second*/, Words values) override {
    if (checks_coefficients_) static_cast<void>(syntax_.parse("pair_coeff for zero", values));
  }

  void keep(State& state) override {
    state("checks coefficients", checks_coefficients_);
    state("cutoff", nominal_cutoff_);
  }

  void prepare(const PairSetting& /*setting*/) override {}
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

 private:
  const Syntax& syntax_;
  bool checks_coefficients_ = true;
  double nominal_cutoff_ = 0;
};

const bool zero_pair_registered = pair_styles().add("zero", ZeroPair::style());

}  // namespace
}  // namespace mote

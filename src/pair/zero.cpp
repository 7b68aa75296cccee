#include "pair/pair_potential.h"

namespace mote {
namespace {

/// No interaction. LAMMPS decks use it to get ghosts and lists, which mote provides where they are needed.
class ZeroPair final : public PairStyle {
 public:
  explicit ZeroPair(const Syntax& coefficients) : syntax_(coefficients) {}

  static ForceStyle<PairStyle> style() {
    return {Syntax("No pair forces.", {arg::real("cutoff").at_least(0)},
                   {{"nocoeff", {}, "accept any pair_coeff line"}, {"full", {}, "has no effect"}}),
            Syntax("", {own_cutoff()}), [](const std::string& /*name*/, const Syntax& coefficients) {
              return std::make_unique<ZeroPair>(coefficients);
            }};
  }

  void configure(const Arguments& settings) override { checks_coefficients_ = !settings.given("nocoeff"); }

  void set_coefficients(IndexRange /*first*/, IndexRange /*second*/, Words values) override {
    if (checks_coefficients_) static_cast<void>(syntax_.parse("pair_coeff for zero", values));
  }

  void prepare(const System& /*system*/) override {}
  [[nodiscard]] double cutoff() const override { return 0; }
  [[nodiscard]] double force_scale() const override { return 0; }
  [[nodiscard]] TailCorrection tail(std::span<const double> /*atoms_by_type*/) const override { return {}; }
  [[nodiscard]] std::vector<std::string> data_lines(int /*types*/, bool /*all_pairs*/) const override {
    return {};
  }

  [[nodiscard]] Tally add_forces(const ForcePass& /*pass*/, const PairLists& /*lists*/,
                                 const SpecialWeights& /*weights*/, const Box& /*box*/) const override {
    return {};
  }

 private:
  const Syntax& syntax_;
  bool checks_coefficients_ = true;
};

const bool zero_pair_registered = pair_styles().add("zero", ZeroPair::style());

}  // namespace
}  // namespace mote

#pragma once

#include <set>

#include "force/force_styles.h"
#include "force/pair_friction.h"
#include "force/term.h"

namespace mote {

/// The term of the pair style, with the settings that go with it.
class PairForces final : public ForceTerm {
 public:
  explicit PairForces(const TermContext& context) : context_(context), system_(context.system) {}
  static PairForces& of(const ForceField& forces);

  Chosen<PairStyle> chosen;
  SpecialWeights special_weights;
  double dielectric = 1;

  /// The deck's choice, which goes before that of a restart file.
  std::optional<Precision> chosen_precision;
  [[nodiscard]] Precision precision() const { return chosen_precision.value_or(restored_precision_); }

  [[nodiscard]] PairNeeds needs() const { return chosen.style ? chosen.style->needs() : PairNeeds{}; }
  [[nodiscard]] double coulomb_constant() const { return system_.units.coulomb / dielectric; }

  [[nodiscard]] PairBath bath() const override;

  /// The cutoff as the deck gave it; 0 without a style.
  [[nodiscard]] double nominal_cutoff() const;

  /// Makes System::topology.specials follow the deck's changes, without moving any atom.
  void update_specials();

  /// For hybrid/scaled. It is given a v_name, and evaluates it on all ranks.
  std::function<double(const std::string&)> variable_reader;
  [[nodiscard]] std::vector<std::string> variables() const;

  /// Hands their present values to the style. Returns whether one has changed by much.
  bool follow_variables();

  void keep_definition(State& state) override;
  void choose() override;
  void keep_choices(State& state) override;
  void prepare(ListDemand& demand) override;
  void set_up() override;
  void follow_edit() override { update_specials(); }
  [[nodiscard]] bool acts() const override { return cutoff_ > 0; }
  Tally add_forces(const ForcePass& shared_pass) override;
  [[nodiscard]] Contribution correction() const override;
  void take_present_state(bool is_thermal) override;
  void keep(State& state) override;

 private:
  void provide_friction(bool is_needed);
  void provide_densities(bool is_needed);
  void survey_sizes();
  void check_own_weights() const;
  void warn_of_doubles();
  Rows<const double> summed_densities(const ForcePass& pass);

  TermContext context_;
  System& system_;
  Precision restored_precision_ = Precision::full;
  std::set<std::string> precision_warnings_;
  std::optional<std::pair<std::uint64_t, SpecialWeights>> specials_found_for_;  // with System::atom_edits

  std::vector<double> atoms_by_type_;
  PairNeeds needs_;
  double cutoff_ = 0;
  TailCorrection tail_;
  std::optional<PairFriction> friction_;
  std::optional<ScopedField<double>> densities_;

  std::vector<Extent> half_axes_by_type_;
  std::pair<std::uint64_t, std::int64_t> sizes_found_for_;  // System::atom_edits, and the number of atoms

  std::vector<double> variable_values_;
  bool is_reading_variables_ = false;
};

}  // namespace mote

// The part of Coulomb's law that Ewald's method sums over waves. kspace/ has the solvers.
#pragma once

#include <functional>
#include <memory>

#include "force/force_styles.h"
#include "force/term.h"

namespace mote {

/// What kspace_style and kspace_modify have said. A 0 is left to the solver.
struct KspaceSettings {
  std::string style;
  double accuracy = 0;     ///< relative to the force between two unit charges
  double force_error = 0;  ///< in its place
  double splitting = 0;
  int order = 0;
  Int3 nodes = {};
  double slab = 0;  ///< the period along z, over the box's edge
  bool is_computed = true;

  void keep(State& state);
};

/// All that the choice of parameters depends on.
struct CoulombProblem {
  KspaceSettings settings;
  double cutoff = 0;
  double coulomb_constant = 0;  ///< over the dielectric constant
  double allowed_error = 0;     ///< the root mean square of a charge's force
  Vec3 lengths;
  double charges = 0;  ///< how many atoms have one
  double squared_charge = 0;
  double net_charge = 0;
  double crowding = 1;  ///< the density around a charge, over the mean one

  /// All errors are in proportion to it.
  [[nodiscard]] double error_scale() const;

  [[nodiscard]] Vec3 periods(const Vec3& edges) const {
    return {edges.x, edges.y, settings.slab > 0 ? settings.slab * edges.z : edges.z};
  }
};

struct EwaldParameters {
  /// The share of the allowed error that is aimed at. Real systems scatter about the estimate, and change.
  static constexpr double safety = 0.8;

  double splitting = 0;  ///< pairs have erfc(splitting r) / r
  int order = 0;         ///< 0 without a mesh
  double spacing = 0;    ///< the widest; the number of nodes follows the box
  double expected_error = 0;

  // Those of the problem that they were chosen for.
  double crowding = 1;
  double error_scale = 0;

  void keep(State& state);
};

class KspaceSolver {
 public:
  virtual ~KspaceSolver() = default;

  [[nodiscard]] virtual EwaldParameters choose(const CoulombProblem& problem) const = 0;

  /// Fails if there would be too many.
  [[nodiscard]] virtual Int3 nodes_in(const Vec3& periods, const KspaceSettings& settings,
                                      const EwaldParameters& parameters) const = 0;

  /// Adds to the finished sums of the owned atoms, and returns this rank's share of the tally.
  virtual Tally add_forces(const ForcePass& pass, const Box& box, const CoulombProblem& problem,
                           const EwaldParameters& parameters) = 0;
};

Registry<std::function<std::unique_ptr<KspaceSolver>(const Communicator&)>>& kspace_styles();

/// The term of the waves. It holds a deck's solver, and checks that it fits the rest of the deck.
class LongRange final : public ForceTerm {
 public:
  explicit LongRange(const TermContext& context)
      : system_(context.system), comm_(context.comm), log_(context.log), forces_(context.forces) {}
  static LongRange& of(const ForceField& forces);

  /// None for `kspace_style none`.
  [[nodiscard]] std::optional<KspaceSettings>& settings() { return settings_; }
  void set_style(std::optional<KspaceSettings> settings);

  /// There are some if there is both a solver and a pair style for it.
  [[nodiscard]] const std::optional<EwaldParameters>& parameters() const { return parameters_; }
  void log_parameters() const override;

  void keep_definition(State& state) override;
  void choose() override { survey(std::nullopt); }
  void keep_choices(State& state) override;
  void prepare(ListDemand& /*demand*/) override { count_charges(); }
  void set_up() override;
  [[nodiscard]] bool acts() const override { return parameters_.has_value(); }
  Tally add_forces(const ForcePass& pass) override;

  /// Chooses the parameters again if the box, the charges or their gathering have used up the margin.
  bool adapt() override;

 private:
  /// Looks at the atoms anew. The parameters are chosen unless they are given.
  void survey(const std::optional<EwaldParameters>& parameters);
  void count_charges();
  void check_box() const;
  void choose_parameters();
  bool follow_gathering();
  void warn_of_growing_error(double before) const;
  [[nodiscard]] double present_error() const;
  [[nodiscard]] std::vector<std::string> doubts(const PairStyle& pair, bool has_exclusions) const;
  [[nodiscard]] Int3 nodes() const;

  const System& system_;
  const Communicator& comm_;
  Log& log_;
  const ForceField& forces_;
  std::optional<KspaceSettings> settings_;
  bool is_from_restart_file_ = false;
  std::unique_ptr<KspaceSolver> solver_;
  CoulombProblem problem_;
  std::optional<EwaldParameters> parameters_;
  std::vector<std::string> doubts_;  // those that were last warned of
  std::uint64_t surveyed_at_ = 0;    // by the noise clock
};

}  // namespace mote

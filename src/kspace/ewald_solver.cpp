// Kspace styles pppm and ewald, which differ in how they find the waves.
#include <numbers>

#include "kspace/chosen_points.h"
#include "kspace/coulomb_waves.h"
#include "kspace/direct_waves.h"
#include "kspace/ewald_choice.h"
#include "kspace/particle_mesh.h"

namespace mote {
namespace {

struct ChargeOf {
  Rows<const double> charge;
  MOTE_INLINE double operator()(int i) const { return charge[i]; }
};

/// What the waves leave out, or count too often: a charge's energy with itself, that with the background of a
/// net charge, and for a slab the term of Yeh and Berkowitz (1999), with that of Ballenegger and others
/// (2009).
struct Corrections {
  double self = 0;
  double background = 0;
  double slab = 0;
  double bottom = 0;
  double period = 0;

  // The sums of |q|, q, q^2, q z and q z^2.
  double magnitude = 0;
  double net = 0;
  double squares = 0;
  double dipole = 0;
  double spread = 0;

  [[nodiscard]] MOTE_INLINE double field_at(double z) const {
    return -2 * slab * (dipole - net * (z - bottom));
  }

  /// For the sums of q, q^2, q z and q z^2 over some charges.
  [[nodiscard]] MOTE_INLINE TallyTerms share_of(double q, double q2, double qz, double qz2) const {
    const double uniform = background * net * q;
    const double layer =
        slab * (qz * dipole - 0.5 * (q * spread + qz2 * net) - q * net * period * period / 12);
    return {self * q2 + uniform + layer, uniform + layer, uniform + layer, uniform - layer, 0, 0, 0, 0};
  }
};

Corrections corrections_for(const ChosenPoints& charges, const Box& box, const CoulombProblem& problem,
                            double splitting, const Communicator& comm) {
  const Rows<const Vec3> x = charges.x.view();
  const Rows<const double> q = charges.values.view();
  const bool is_slab = problem.settings.slab > 0;
  const double bottom = box.lo().z;
  const auto add = KOKKOS_LAMBDA(int k, ExactSums<5>& sums) {
    sums.add(0, {::fabs(q[k]), q[k], q[k] * q[k]});
    if (!is_slab) return;
    const double z = x[k].z - bottom;
    sums[3].add(q[k] * z);
    sums[4].add(q[k] * z * z);
  };
  const auto [magnitude, net, squares, dipole, spread] =
      comm.merged(reduce<ExactSums<5>>("charge moments", charges.count(), add)).values();
  const Vec3 periods = problem.periods(box.lengths());
  const double per_volume = std::numbers::pi * problem.coulomb_constant / (periods.x * periods.y * periods.z);
  return {-problem.coulomb_constant * splitting * std::numbers::inv_sqrtpi,
          -per_volume / (2 * splitting * splitting),
          is_slab ? 2 * per_volume : 0,
          bottom,
          periods.z,
          magnitude,
          net,
          squares,
          dipole,
          spread};
}

void add_field_forces(const ForcePass& pass, const ChosenPoints& charges, int axis,
                      const Rows<const double>& field, const Corrections& corrections) {
  const Rows<const int> row = charges.rows.view();
  for_each(
      "kspace: forces", charges.count(), KOKKOS_LAMBDA(int k) {
        const int i = row[k];
        const double whole =
            field[k] + (axis == 2 && corrections.slab != 0 ? corrections.field_at(pass.x[i].z) : 0);
        pass.f.sums[i][axis] += pass.charge[i] * whole;
      });
}

void add_atom_shares(const ForcePass& pass, const ChosenPoints& charges, int element,
                     const Rows<const double>& share, const Corrections& corrections) {
  const Rows<const int> row = charges.rows.view();
  for_each(
      "kspace: shares", charges.count(), KOKKOS_LAMBDA(int k) {
        const int i = row[k];
        const double q = pass.charge[i];
        const double z = pass.x[i].z - corrections.bottom;
        TallyTerms terms{};
        terms[element] = 0.5 * q * share[k] + corrections.share_of(q, q * q, q * z, q * z * z)[element];
        pass.atom_tallies[i].add(terms);
      });
}

class EwaldSolver final : public KspaceSolver {
 public:
  EwaldSolver(bool has_mesh, const Communicator& comm) : has_mesh_(has_mesh), comm_(comm) {}

  [[nodiscard]] EwaldParameters choose(const CoulombProblem& problem) const override {
    return choose_ewald_parameters(problem, has_mesh_);
  }

  [[nodiscard]] Int3 nodes_in(const Vec3& periods, const KspaceSettings& settings,
                              const EwaldParameters& parameters) const override {
    const bool is_given = settings.nodes != Int3{};
    Vec3 least = to_vec(settings.nodes);
    for (int axis = 0; axis < 3 && !is_given; ++axis)
      least[axis] = std::ceil(periods[axis] / parameters.spacing);
    // The limits do not depend on the machine, so that all ranks agree without a message.
    if (!(least.x * least.y * least.z < (has_mesh_ ? 5e7 * comm_.size() : 5e7)) ||
        largest_component(least) > 1e6) {
      fail(
          "kspace_style {} would need {:.0f} x {:.0f} x {:.0f} {}; ask for less accuracy, lengthen the "
          "Coulomb cutoff, or {}",
          settings.style, least.x, least.y, least.z, has_mesh_ ? "nodes" : "waves",
          has_mesh_ ? "use a higher order or more ranks" : "use pppm");
    }
    Int3 nodes;
    for (int axis = 0; axis < 3; ++axis) {
      const auto count = static_cast<int>(least[axis]);
      nodes[axis] = has_mesh_ ? (is_given ? count : ParallelFft::good_size(count)) : count / 2 * 2 + 1;
    }
    return nodes;
  }

  Tally add_forces(const ForcePass& pass, const Box& box, const CoulombProblem& problem,
                   const EwaldParameters& parameters) override {
    const Vec3 periods = problem.periods(box.lengths());
    WaveTransform& transform =
        transform_for(nodes_in(periods, problem.settings, parameters), parameters.order);
    charges_.choose(pass.x, pass.owned, ChargeOf{pass.charge});
    const Corrections corrections = corrections_for(charges_, box, problem, parameters.splitting, comm_);
    transform.place(charges_.x.view(), box, periods);
    transform.spread(charges_.values.view(), corrections.magnitude, potential_);
    const CoulombWaves waves(transform, periods, parameters.splitting, problem.coulomb_constant);
    Tally tally = waves.solve(potential_, pass.tallies && transform.owns_waves());

    const Rows<double> gathered = gathered_.prepare(charges_.count());
    for (int axis = 0; axis < 3 && pass.keeps_forces; ++axis) {
      waves.find_field(potential_, axis, derived_);
      transform.gather(derived_, gathered);
      add_field_forces(pass, charges_, axis, gathered, corrections);
    }
    for (int element = 0; element < 7 && pass.is_for_atoms; ++element) {
      waves.find_share(potential_, element, derived_);
      transform.gather(derived_, gathered);
      add_atom_shares(pass, charges_, element, gathered, corrections);
    }
    const TallyTerms rest =
        corrections.share_of(corrections.net, corrections.squares, corrections.dipole, corrections.spread);
    for (int element = 0; element < 7 && comm_.is_root(); ++element) tally[element].add(rest[element]);
    return tally;
  }

 private:
  WaveTransform& transform_for(const Int3& nodes, int order) {
    if (transform_ && transform_->layout().nodes == nodes && transform_->order() == order) return *transform_;
    transform_.reset();
    if (has_mesh_) {
      transform_ = std::make_unique<ParticleMesh>(nodes, order, comm_);
    } else {
      transform_ = std::make_unique<DirectWaves>(nodes, comm_);
    }
    return *transform_;
  }

  bool has_mesh_;
  const Communicator& comm_;
  std::unique_ptr<WaveTransform> transform_;
  ChosenPoints charges_;
  Spectrum potential_;
  Spectrum derived_;
  Buffer<double> gathered_;
};

const bool ewald_registered = kspace_styles().add("pppm", [](const Communicator& comm) {
  return std::make_unique<EwaldSolver>(true, comm);
}) && kspace_styles().add("ewald", [](const Communicator& comm) {
  return std::make_unique<EwaldSolver>(false, comm);
});

}  // namespace
}  // namespace mote

#include "method/constraint_solver.h"

#include <algorithm>

namespace mote {

void ConstraintSolver::set_lengths(const std::vector<double>& lengths) {
  if (lengths == lengths_) return;
  lengths_ = lengths;
  std::vector<double> squares;
  for (const double length : lengths) squares.push_back(length * length);
  squared_lengths_.assign(squares);
}

void ConstraintSolver::follow_atoms() {
  links_.follow_edits();
  Assembly& assembly = links_.clusters();
  if (!assembly.follow_atoms()) return;
  if (std::exchange(searches_seen_, links_.searches()) != links_.searches()) layouts_.clear();
  assembly.gather(ids_, system_.particles.id);
  assembly.gather(constraints_, links_.constraints());

  const auto first = assembly.first_members().read();
  const auto all_ids = ids_.read();
  const auto constraints = constraints_.read();
  const std::size_t width = links_.constraints().width();
  std::vector<Cluster> clusters;
  std::vector<Rod> rods;
  int rod_count = 0;
  int value_count = 0;
  for (int c = 0; c < assembly.set_count(); ++c) {
    const int atoms = first[c + 1] - first[c];
    const std::span<const AtomId> ids = all_ids.span().subspan(first[c], atoms);
    const auto place_of = [&](AtomId id) {
      return id == 0 ? -1 : static_cast<int>(std::ranges::lower_bound(ids, id) - ids.begin());
    };
    rods.clear();
    for (int a = 0; a < atoms; ++a) {
      for (const Constraint& one : constraints.span().subspan((first[c] + a) * width, width)) {
        if (one.partner != 0)
          rods.push_back({a, place_of(one.partner), place_of(one.vertex), static_cast<int>(one.kind)});
      }
    }
    const ConstraintLayouts::Layout layout = layouts_.of(rods, atoms);
    clusters.push_back({first[c], atoms, layout, rod_count, value_count});
    rod_count += layout.rows;
    value_count += layout.couplings;
  }
  layouts_.upload();
  clusters_.assign(clusters);
  effects_.prepare(assembly.member_count());
  rods_.prepare(rod_count);
  values_.prepare(value_count);
}

ConstraintSolver::View ConstraintSolver::gather(const Rows<const DriftForecast>& forecasts, double time) {
  follow_atoms();
  const Particles& atoms = system_.particles;
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  const FreeAxes free = system_.free_axes();
  const Box box = system_.box;
  const GroupMask moved_groups = moved;
  const auto record = KOKKOS_LAMBDA(int i) {
    const DriftForecast forecast = forecasts.size() > 0 ? forecasts[i] : DriftForecast{};
    const Vec3 axes = free.along(i);
    return ClusterAtom{box.wrapped(x[i]), time * times(axes, forecast.velocity),
                       (forecast.response / mass[i]) * axes, (groups[i] & moved_groups) != 0};
  };
  const Rows<ClusterAtom> gathered = links_.clusters().gather(atoms_, record);
  return {
      clusters_.view(), gathered,      effects_.view(), layouts_.rows().view(), layouts_.couplings().view(),
      rods_.view(),     values_.view()};
}

ConstraintSolver::Failure ConstraintSolver::solve(Goal goal, const Rows<const DriftForecast>& forecasts,
                                                  const ConstraintAccuracy& accuracy) {
  const View view = gather(forecasts, goal == Goal::make_tangent ? 1 : system_.clock.timestep());
  const Rows<const AtomId> ids = ids_.view();
  const bool has_lengths = goal == Goal::hold_lengths || goal == Goal::settle;
  const double* const squared_lengths = has_lengths ? squared_lengths_.data() : nullptr;
  const Box box = system_.box;
  return reduce<Failure>(
      "solve constraints", static_cast<int>(clusters_.size()), KOKKOS_LAMBDA(int c, Failure& failure) {
        const ClusterEquations cluster = view[c];
        cluster.fix_anchors();
        cluster.measure(box, squared_lengths);
        const bool is_solved = goal == Goal::make_tangent ? cluster.make_tangent()
                               : goal == Goal::settle     ? cluster.settle(accuracy)
                                                          : cluster.hold_lengths(accuracy);
        if (!is_solved) {
          const Rod& rod = cluster.rows[cluster.worst_rod()].rod;
          const int first = view.clusters[c].first_atom;
          // The step loop reports a force or a position that is not finite.
          if (goal == Goal::settle || cluster.has_finite_input())
            failure.merge({ids[first + rod.first], ids[first + rod.second], cluster.atom_count});
        }
        cluster.split_virial();
      });
}

double ConstraintSolver::restrain(double stiffness) {
  const View view = gather({}, 0);
  const double* const squared_lengths = squared_lengths_.data();
  const Box box = system_.box;
  const auto pull = KOKKOS_LAMBDA(int c, ExactSum& energy) {
    const ClusterEquations cluster = view[c];
    cluster.measure(box, squared_lengths);
    for (int k = 0; k < cluster.rod_count; ++k) energy.add(cluster.restrain(k, stiffness));
    cluster.sum_pulls();
    cluster.split_virial();
  };
  return comm_.merged(reduce<ExactSum>("restrain clusters", static_cast<int>(clusters_.size()), pull))
      .value();
}

void ConstraintSolver::share_freedoms(Field<LostFreedoms>& lost) {
  const View view = gather({}, 0);
  Buffer<double> share_buffer;
  const Rows<double> shares = share_buffer.zeroed(atoms_.size());
  for_each(
      "share lost freedoms", static_cast<int>(clusters_.size()), KOKKOS_LAMBDA(int c) {
        const ClusterEquations cluster = view[c];
        cluster.fix_anchors();
        for (int k = 0; k < cluster.rod_count; ++k) {
          const Rod& rod = cluster.rows[k].rod;
          const double first = dot(cluster.atoms[rod.first].mobility, {1, 1, 1});
          const double second = dot(cluster.atoms[rod.second].mobility, {1, 1, 1});
          if (first + second == 0) continue;
          shares[view.clusters[c].first_atom + rod.first] += first / (first + second);
          shares[view.clusters[c].first_atom + rod.second] += second / (first + second);
        }
      });
  lost.zero();
  const Rows<LostFreedoms> of_atoms = lost.view();
  links_.clusters().scatter(share_buffer, KOKKOS_LAMBDA(int i, double share) { of_atoms[i] = {share}; });
}

void ConstraintSolver::for_each_cluster(const Visit& visit) {
  follow_atoms();
  Buffer<Vec3> buffer;
  links_.clusters().gather(buffer, system_.particles.x);
  const auto x = buffer.read();
  const auto rows = layouts_.rows().read();
  for (const Cluster& cluster : clusters_.read()) {
    visit(rows.span().subspan(cluster.layout.first_row, cluster.layout.rows),
          x.span().subspan(cluster.first_atom, cluster.atoms));
  }
}

}  // namespace mote

#include "force/long_bonds.h"

namespace mote {

void LongBonds::inspect(const BondedList<2>& bonds, const Chosen<BondedStyle<2>>& chosen, Policy policy) {
  constexpr std::string_view remedy =
      "shorten the timestep, or relax overlaps and stretched bonds first (with pair_style soft and bond_style "
      "harmonic, for example)";
  const Particles& atoms = system_.particles;
  const Step step = system_.clock.step();
  const HostAccess<const Vec3> x(atoms.x.view().data(), atoms.x.view().size());
  const HostAccess<const AtomId> id(atoms.id.view().data(), atoms.id.view().size());
  for (const Tuple<2>& tuple : bonds.tuples().read()) {
    const auto [i, j] = tuple.atoms;
    if (!system_.box.is_minimum_image((0.5 / ambiguous_fraction) * (x[i] - x[j]))) {
      faults_.note({step, Fault::Kind::bad_motion, id[i],
                    fmt::format("the bond between atom {} and atom {} spans half the periodic box, so it is "
                                "unclear which image it leads to; enlarge the box, or shorten the timestep if "
                                "the run has blown up",
                                id[i], id[j])});
    }
    const Triple<double> arm = to_triple(x[i] - x[j]);
    const BondLimits limits = chosen.style->limits(tuple.type);
    const auto reaches = [&](double length) { return dot(arm, arm) >= length * length; };
    if (!reaches(limits.watched(clamps_))) continue;

    const std::string name = fmt::format("the {} bond between atom {} and atom {}", chosen.name, id[i], id[j]);
    const double length = sqrt(dot(arm, arm));
    if (const double limit = policy == Policy::refuse ? limits.overstretched : limits.broken; reaches(limit)) {
      faults_.note({step, Fault::Kind::broken_bond, id[i],
                    fmt::format("{} is broken: it is {:.6g} long, and must stay below {:g}; {}", name, length,
                                limit, remedy)});
      continue;
    }
    if (reaches(limits.overstretched)) {
      first_.note({step, Fault::Kind::broken_bond, id[i],
                   fmt::format("{} is overstretched: it is {:.6g} long, and its force diverges at {:g}. Bonds "
                               "longer than {:.6g} now get LAMMPS's clamped force, which does not conserve "
                               "energy. If this is not the start of a run, {}",
                               name, length, limits.overstretched, limits.clamped, remedy)});
    }
    if (policy != Policy::count) continue;
    finding_ = std::max(finding_, reaches(limits.overstretched) ? Finding::overstretched : Finding::clamped);
    ends_clamped_ += bonds.driver() == Driver::half ? 2 : 1;
  }
}

bool LongBonds::follow(Finding worst) {
  if (worst == Finding::overstretched) warn();
  const bool clamps = worst == Finding::overstretched || (clamps_ && worst == Finding::clamped);
  return std::exchange(clamps_, clamps) != clamps;
}

void LongBonds::warn() {
  if (has_warned_) return;
  if (const std::optional<Fault> first = first_.take_first(comm_)) {
    log_.warn("step {}: {}", first->step, first->message);
    has_warned_ = true;
  }
}

void LongBonds::end_run() {
  if (const std::int64_t count = comm_.sum(std::exchange(ends_clamped_, 0)) / 2; count > 0) {
    warn();
    log_.line("The force of a stretched bond was clamped {} times in this run.", count);
  }
  first_.forget();
  has_warned_ = false;
}

void LongBonds::keep(State& state) {
  auto worst = static_cast<Finding>(state.loads() ? 0 : comm_.max(static_cast<int>(finding_)));
  state("clamps", clamps_);
  state("finding", worst);
  if (state.loads()) finding_ = worst;
}

}  // namespace mote

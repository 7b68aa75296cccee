#include "run/force_field.h"

#include "KOKKOS/totals.h"
#include "run/specials.h"

namespace mote {
namespace {

std::vector<double> count_by_type(const System& system, const Communicator& comm) {
  std::vector<Count> counts(system.atom_types() + 1);
  for (const int type : system.particles.type.read()) ++counts[type].value;
  comm.merge_each(std::span(counts));
  std::vector<double> atoms;
  atoms.reserve(counts.size());
  for (const Count& count : counts) atoms.push_back(static_cast<double>(count.value));
  return atoms;
}

void add_thread_forces(const ForcePass& pass, int threads) {
  const int rows = static_cast<int>(pass.f.size());
  for_each(
      "add thread forces", rows, KOKKOS_LAMBDA(int i) {
        for (int copy = 0; copy < threads - 1; ++copy) {
          pass.f[i] += pass.thread_f[static_cast<std::size_t>(copy) * rows + i];
        }
      });
}

}  // namespace

void ForceField::set_up_run() {
  if (snapped_at_ == system_.edits) return neighborhood_.set_up(demand_);
  prepare_styles();
  system_.snap_to_grid(demand_.cutoff);
  snapped_at_ = system_.edits;
  neighborhood_.set_up(demand_);
  choose_quanta();
}

void ForceField::prepare_styles() {
  if (pair.style) pair.style->prepare(system_);
  demand_ = {pair.style ? pair.style->cutoff() : 0, special_weights};
  tail_ = pair.style && pair.style->options.tail ? pair.style->tail(count_by_type(system_, comm_))
                                                 : TailCorrection{};

  system_.topology.for_each_kind([&]<int size>(const Links<size>& links) {
    const auto& style = bonded<size>().style;
    if (style) style->prepare(links.types);
    (size == 2 ? demand_.bonds : demand_.angles) = style && links.total > 0;
    if (!style && links.total > 0 && !prepared_at_) {
      log_.warn("there are {0}s but no {0}_style, so they exert no force", links.name);
    }
  });
  find_specials(system_, comm_,
                demand_.cutoff > 0 ? special_weights : SpecialWeights{{1, 1, 1, 1}, {1, 1, 1, 1}});
  prepared_at_ = system_.edits;
  tallies_.reset();
}

// A force is rounded to about 4e-12 of the typical one, and sums are exact up to some 10,000 times it.
void ForceField::choose_quanta() {
  const double bond_length = neighborhood_.report().longest_bond;
  range_ = std::max(demand_.cutoff, bond_length);
  double scale = demand_.cutoff > 0 ? pair.style->force_scale() : 0;
  if (demand_.bonds) scale = std::max(scale, bond.style->force_scale(bond_length));
  if (demand_.angles && bond_length > 0) scale = std::max(scale, angle.style->force_scale(bond_length));

  const double quantum = scale > 0 ? 0x1p-38 * power_of_two_below(scale) : 0;
  force_quantum_ = Quantum(quantum);
  energy_quantum_ = Quantum(range_ > 0 ? quantum * power_of_two_below(range_) / 4 : 0);
}

void ForceField::compute_forces() {
  // Tallying along with the forces is cheaper than a second pass, and the sums are the same either way.
  const Clock& clock = system_.clock;
  const bool expected = clock.noise_tick() == last_asked_ + asking_period_ ||
                        clock.step() == clock.run.last || clock.step() == clock.run.first;
  Field<Vec3>& f = system_.particles.f;
  f.zero();
  run_pass(f.view(), expected);
  if (neighborhood_.pairs().driver == Driver::half) neighborhood_.halo().add_to_owners(f);
  timers_.lap(Timers::communication);
}

void ForceField::run_pass(const Rows<Vec3>& f, bool tallies) {
  const Particles& atoms = system_.particles;
  const int threads = neighborhood_.pairs().driver == Driver::half ? host_threads() : 1;
  const ForcePass pass{
      atoms.x.view(), atoms.type.view(), f,       atoms.count(),
      force_quantum_, energy_quantum_,   tallies, thread_forces_.zeroed((threads - 1) * f.size())};
  std::array<Tally, part_count> sums;
  if (demand_.cutoff > 0) {
    sums[pair_part] = pair.style->add_forces(pass, neighborhood_.pairs(), demand_.weights, system_.box);
  }
  timers_.lap(Timers::pair);

  if (demand_.bonds) {
    const BondedOutcome outcome = bond.style->add_forces(pass, neighborhood_.bonds());
    sums[bond_part] = outcome.tally;
    if (outcome.broken) note_broken_bonds();
  }
  if (demand_.angles) sums[angle_part] = angle.style->add_forces(pass, neighborhood_.angles()).tally;
  if (demand_.bonds || demand_.angles) timers_.lap(Timers::bond);
  if (threads > 1) add_thread_forces(pass, threads);

  tallies_.reset();
  if (!tallies) return;
  comm_.merge_each<Tally>(sums);
  tallies_ = sums;
}

void ForceField::note_broken_bonds() {
  const Particles& atoms = system_.particles;
  const HostAccess<const Vec3> x(atoms.x.view().data(), atoms.x.view().size());
  const HostAccess<const AtomId> id(atoms.id.view().data(), atoms.id.view().size());
  for (const Tuple<2>& tuple : neighborhood_.bonds().tuples().read()) {
    const auto [i, j] = tuple.atoms;
    const Triple<double> arm = to_triple(x[i] - x[j]);
    const double limit = bond.style->breaking_length(tuple.type);
    if (dot(arm, arm) < limit * limit) continue;
    faults_.note(
        {system_.clock.step(), Fault::Kind::broken_bond, id[i],
         fmt::format("the {} bond between atom {} and atom {} is broken: it is {:.6g} long, and must stay "
                     "below {:g}; shorten the timestep, or relax overlaps and stretched bonds first "
                     "(with pair_style soft and bond_style harmonic, for example)",
                     bond.name, id[i], id[j], sqrt(dot(arm, arm)), limit)});
  }
}

void ForceField::tally_if_needed() {
  if (prepared_at_ != system_.edits) {
    // Unlike a run, this leaves the positions off the grid: asking for a value must not change a trajectory.
    prepare_styles();
    neighborhood_.set_up(demand_);
    choose_quanta();
  }
  if (const std::uint64_t tick = system_.clock.noise_tick(); tick != last_asked_) {
    asking_period_ = tick - std::exchange(last_asked_, tick);
  }
  if (tallies_) return;
  timers_.lap(Timers::output);
  run_pass(discarded_forces_.zeroed(system_.particles.x.view().size()), true);
  faults_.stop_if_any(comm_);
}

Contribution ForceField::contribution(Part part) {
  tally_if_needed();
  const Tally& tally = tallies_.value()[part];
  if (!std::isfinite(tally.energy())) {
    fail("the energy is not finite (NaN); look for atoms that lie on top of each other");
  }
  const TailCorrection tail = part == pair_part ? tail_ : TailCorrection{};
  const double volume = system_.box.volume();
  Contribution result{tally.energy() + tail.energy / volume};
  for (int k = 0; k < 6; ++k) result.virial[k] = tally.virial(k) + (k < 3 ? tail.virial / volume : 0);
  return result;
}

double ForceField::tail_energy() {
  tally_if_needed();
  return tail_.energy / system_.box.volume();
}

}  // namespace mote

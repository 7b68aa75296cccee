#include "force/bond_forces.h"

#include <set>

#include "KOKKOS/totals.h"
#include "collective/link_editing.h"
#include "force/force_field.h"

namespace mote {
namespace {

/// Near half a period, a bond could as well lead to another image of its atom.
constexpr double ambiguous_fraction = 0.49;

const bool bond_forces_registered = term_kinds().add(
    "bond",
    {200, Timers::bond, [](const TermContext& context) { return std::make_unique<BondForces>(context); }});

}  // namespace

BondForces& BondForces::of(const ForceField& forces) { return forces.term<BondForces>("bond"); }

double BondForces::longest() const {
  context().forces.catch_up();
  if (!acts()) return 0;
  const Rows<const Tuple<2>> bonds = list().of_size<2>().tuples().view();
  const Rows<const Vec3> x = context().system.particles.x.view();
  const auto compare = KOKKOS_LAMBDA(int k, Largest<double>& longest) {
    longest.merge({squared(x[bonds[k].atoms[0]] - x[bonds[k].atoms[1]])});
  };
  return sqrt(
      context()
          .comm.merged(reduce<Largest<double>>("longest bond", static_cast<int>(bonds.size()), compare))
          .value);
}

std::vector<BondForces::Length> BondForces::longer_than(int type, double length) const {
  if (!acts()) return {};
  const Particles& atoms = context().system.particles;
  const Rows<const Tuple<2>> bonds = list().of_size<2>().tuples().view();
  const Rows<const int> first = list().of_size<2>().first_of_atom();
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<const AtomId> id = atoms.id.view();
  Buffer<Length> found;
  Buffer<int> count;
  const Rows<Length> listed = found.prepare(bonds.size());
  const Rows<int> next = count.zeroed(1);
  for_each(
      "long bonds", atoms.count(), KOKKOS_LAMBDA(int i) {
        for (int k = first[i]; k < first[i + 1]; ++k) {
          const int j = bonds[k].atoms[1];
          const double r2 = squared(x[i] - x[j]);
          if (bonds[k].atoms[0] == i && bonds[k].type == type && r2 > length * length)
            listed[fetch_add(next[0], 1)] = {{id[i], id[j]}, r2};
        }
      });
  const auto on_host = found.read(count.read()[0]);
  return {on_host.begin(), on_host.end()};
}

void BondForces::set_up() {
  BondedForces::set_up();
  for (const Typed kind : link_kinds) {
    if (kind == Typed::bond || !end_pairs().act() || !BondedForces::of(context().forces, kind).acts())
      continue;
    fail(
        "the {0}s would go on acting across a quartic bond that has broken; use '{0}_style none', or fix "
        "bond/break with another bond_style",
        name_of(kind));
  }
}

bool BondForces::adapt() {
  if (!end_pairs().act()) return false;
  std::vector<Link<2>> own;
  for (int type = 1; type < std::ssize(end_pairs().rules()); ++type) {
    const EndPairs::Rule& rule = end_pairs().rules()[type];
    if (rule.factor == 0) continue;
    for (const Length& bond : longer_than(type, rule.reach)) own.push_back({bond.atoms, type});
  }
  const Communicator& comm = context().comm;
  if (comm.sum(std::ssize(own)) == 0) return false;
  std::set<std::pair<std::array<AtomId, 2>, std::int64_t>> broken;
  for (const Link<2>& bond : comm.share(own)) broken.emplace(bond.atoms, bond.type);
  System& system = context().system;
  retype_links(system.topology.bonds, system.particles, comm, [&](std::size_t /*slot*/, const Link<2>& bond) {
    return broken.contains({bond.atoms, bond.type}) ? 0 : bond.type;
  });
  context().forces.follow_edit(ForceField::Edit::links);
  return false;
}

Tally BondForces::add_forces(const ForcePass& shared_pass) {
  const System& system = context().system;
  ForcePass pass = shared_pass;
  pass.long_bond2 = std::pow(ambiguous_fraction * system.box.shortest_period(), 2);
  const BondedOutcome outcome = chosen.style->add_forces(pass, list());
  if (outcome.has_long_bonds) inspect(pass);
  if (!system.clock.running) warn();
  return outcome.tally;
}

void BondForces::inspect(const ForcePass& pass) {
  constexpr std::string_view remedy =
      "shorten the timestep, or relax overlaps and stretched bonds first (with pair_style soft and "
      "bond_style "
      "harmonic, for example)";
  // A minimizer has to take back a step across a bond's full length, beyond which the energy is lower again.
  const bool may_overstretch = !pass.is_minimizing || clamps_ || pass.occasion != Occasion::step;
  const System& system = context().system;
  const Step step = system.clock.step();
  const BondedList<2>& bonds = list().of_size<2>();
  const HostAccess<const Vec3> x(pass.x.data(), pass.x.size());
  const HostAccess<const AtomId> id(pass.id.data(), pass.id.size());
  for (const Tuple<2>& tuple : bonds.tuples().read()) {
    const auto [i, j] = tuple.atoms;
    if (!system.box.is_minimum_image((0.5 / ambiguous_fraction) * (x[i] - x[j])) &&
        style_of(tuple.type) != "none" && style_of(tuple.type) != "zero") {
      context().faults.note(
          {step, Fault::Kind::bad_motion, id[i],
           fmt::format("the bond between atom {} and atom {} spans half the periodic box, so it is "
                       "unclear which image it leads to; enlarge the box, or shorten the timestep if "
                       "the run has blown up",
                       id[i], id[j])});
    }
    const Triple<double> arm = to_triple(x[i] - x[j]);
    const BondLimits limits = chosen.style->limits(tuple.type);
    const auto reaches = [&](double length) { return dot(arm, arm) >= length * length; };
    if (!reaches(limits.watched(clamps_))) continue;

    const std::string name =
        fmt::format("the {} bond between atom {} and atom {}", style_of(tuple.type), id[i], id[j]);
    const double length = sqrt(dot(arm, arm));
    if (const double limit = may_overstretch ? limits.broken : limits.overstretched; reaches(limit)) {
      context().faults.note({step, Fault::Kind::broken_bond, id[i],
                             fmt::format("{} is broken: it is {:.6g} long, and must stay below {:g}; {}",
                                         name, length, limit, remedy)});
      continue;
    }
    if (reaches(limits.overstretched)) {
      first_.note(
          {step, Fault::Kind::broken_bond, id[i],
           fmt::format("{} is overstretched: it is {:.6g} long, and its force diverges at {:g}. Bonds "
                       "longer than {:.6g} now get LAMMPS's clamped force, which does not conserve "
                       "energy. If this is not the start of a run, {}",
                       name, length, limits.overstretched, limits.clamped, remedy)});
    }
    if (pass.occasion != Occasion::look) findings_ |= reaches(limits.overstretched) ? overstretched : clamped;
    if (pass.occasion == Occasion::step) ends_clamped_ += bonds.driver() == Driver::half ? 2 : 1;
  }
}

void BondForces::follow_alarm(unsigned findings) {
  const bool is_overstretched = (findings & overstretched) != 0;
  if (is_overstretched) warn();
  const bool wanted = is_overstretched || (clamps_ && findings != 0);
  if (std::exchange(clamps_, wanted) != wanted) prepare_style();
}

void BondForces::warn() {
  if (has_warned_) return;
  if (const std::optional<Fault> first = first_.take_first(context().comm)) {
    context().log.warn("step {}: {}", first->step, first->message);
    has_warned_ = true;
  }
}

void BondForces::end_run() {
  if (!acts()) return;
  if (const std::int64_t count = context().comm.sum(std::exchange(ends_clamped_, 0)) / 2; count > 0) {
    warn();
    context().log.line("The force of a stretched bond was clamped {} times in this run.", count);
  }
  first_.forget();
  has_warned_ = false;
}

void BondForces::keep(State& state) {
  if (state.loads() && !state.has("long bonds")) return;
  // The worst finding has the highest bit.
  auto worst = static_cast<unsigned>(state.loads() ? 0 : context().comm.max(findings_));
  state("long bonds/clamps", clamps_);
  state("long bonds/findings", worst);
  if (state.loads()) findings_ = worst & (clamped | overstretched);
}

}  // namespace mote

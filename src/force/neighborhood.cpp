#include "force/neighborhood.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "core/scoped_value.h"
#include "force/search_size.h"

namespace mote {
namespace {

/// Atoms diffuse slowly, so their order in memory stays good for many builds.
constexpr int builds_per_sort = 16;

const std::string build_positions_name =
    std::string(Particles::checkpoint_prefix) + "positions at the last list build";

/// The spare rows pad the half list. They lie beyond every cutoff, and have type 0 and no charge.
void fill_spare_rows(Particles& atoms, const Rows<double>& charge, int first, const Box& box, double range) {
  const double far = 1e3 * (box.longest_edge() + range);
  const Vec3 place = box.hi() + Vec3{far, far, far};
  const Rows<Vec3> x = atoms.x.view();
  const Rows<int> type = atoms.type.view();
  for_each(
      "spare rows", HalfList::spare_rows, KOKKOS_LAMBDA(int k) {
        x[first + k] = place;
        type[first + k] = 0;
        if (charge.size() > 0) charge[first + k] = 0;
      });
}

}  // namespace

void Neighborhood::set_up(const ListDemand& demand) {
  active_ = settings;
  demand_ = demand;
  const Box& box = system_.box;
  decomposition_ = Decomposition(box, comm_.size(), comm_.rank(), active_.processors);
  exclusions_.assign(active_.exclusions);

  report_ = {.grid = decomposition_.grid()};
  choose_skin_and_driver();
  report_.list_range = demand.cutoff > 0 ? demand.cutoff + report_.skin : 0;
  pairs_.driver = active_.driver;
  pairs_.full.clear();
  link_range_ = 0;

  ids_fit_32_bits_ = largest_id(system_, comm_) <= std::numeric_limits<std::uint32_t>::max();

  rebuild();
  report_.builds = 0;
}

void Neighborhood::choose_skin_and_driver() {
  const double cutoff = demand_.cutoff;
  const double period = system_.box.shortest_period();
  double& skin = report_.skin = active_.skin.value_or(system_.units.default_skin);
  // Under `check yes` the skin changes no result, so an absurd one, such as the default of SI units, is cut
  // down.
  if (active_.check) skin = std::min(skin, cutoff > 0 ? 2 * cutoff : period);
  if (cutoff == 0) return;

  const SearchSize size(system_.particles, system_.box, comm_);
  if (active_.check && size.is_mostly_ghosts(cutoff + skin)) skin = std::min(skin, 0.1 * cutoff);
  // Building a half list compares the ghosts with each other too. Both drivers give the same bits.
  if (size.is_mostly_ghosts(cutoff + skin)) active_.driver = Driver::full;
  const double bytes_per_neighbor = active_.driver == Driver::half ? 2 : 4;
  // Exclusions may leave next to nothing in the lists.
  size.require_room(cutoff + skin, active_.exclusions.empty() ? bytes_per_neighbor : 0,
                    skin > cutoff ? "the skin" : "the pair cutoff");
}

void Neighborhood::keep(State& state) {
  state("skin", settings.skin);
  state("check", settings.check);
  state("once", settings.once);
  state("every", settings.every);
  state("delay", settings.delay);
  state("exclusions", settings.exclusions);
  state("driver", settings.driver);
  state("box at build", box_at_build_);
  state("steps since build", steps_since_build_);
  state("used while outdated", used_while_outdated_);
  state("builds", report_.builds);
  state("dangerous builds", report_.dangerous_builds);
  state("missed pairs", report_.missed_pairs);
  state.require(settings.every > 0, "every");
  if (!on_host) settings.driver = Driver::full;

  int ranks = comm_.size();
  state("ranks", ranks);
  if (ranks == comm_.size()) state("processors", settings.processors);
}

std::unique_ptr<ScopedField<Vec3>> Neighborhood::positions_at_build() {
  auto field = std::make_unique<ScopedField<Vec3>>(system_.particles, build_positions_name);
  copy_rows((*field)->raw(), {reinterpret_cast<char*>(x_at_build_.data()), sizeof(Vec3)}, sizeof(Vec3),
            system_.particles.count());
  return field;
}

void Neighborhood::resume(const ListDemand& demand) {
  Particles& atoms = system_.particles;
  const Report saved = report_;
  {
    const ScopedValue steps(steps_since_build_, std::int64_t{0});
    const ScopedValue outdated(used_while_outdated_, false);
    const ScopedValue box(system_.box, box_at_build_);
    const ScopedField<Vec3> other(atoms, build_positions_name);
    swap_vectors(atoms.x.view(), other->view(), atoms.count());
    set_up(demand);
    swap_vectors(atoms.x.view(), other->view(), atoms.count());
  }
  halo_.update_positions(atoms.x, system_.box);
  report_.builds = saved.builds;
  report_.dangerous_builds = saved.dangerous_builds;
  report_.missed_pairs = saved.missed_pairs;
  ++system_.revision;
}

bool Neighborhood::is_outdated() const {
  const Rows<const Vec3> x = system_.particles.x.view();
  const Rows<const Vec3> before = x_at_build_.view();
  // A barostat carries all atoms along. That only matters as far as it has shortened the lists' range.
  Vec3 stretch;
  for (int axis = 0; axis < 3; ++axis) {
    stretch[axis] = system_.box.lengths()[axis] / box_at_build_.lengths()[axis];
  }
  const Vec3 shift = system_.box.lo() - times(stretch, box_at_build_.lo());
  const double skin =
      report_.skin - (1 - std::min({stretch.x, stretch.y, stretch.z, 1.0})) * report_.list_range;
  if (skin < 0) return true;
  const double limit = 0.25 * skin * skin;
  const auto check = KOKKOS_LAMBDA(int i, Count& far) {
    far.value += !(squared(x[i] - (times(stretch, before[i]) + shift)) <= limit);
  };
  return reduce<Count>("check displacements", system_.particles.count(), check).value > 0;
}

void Neighborhood::update(bool outdated) {
  ++steps_since_build_;
  const bool scheduled =
      !active_.once && steps_since_build_ >= active_.delay && steps_since_build_ % active_.every == 0;
  if (active_.check ? outdated : scheduled) return used_while_outdated_ ? rebuild_late() : rebuild();
  used_while_outdated_ = used_while_outdated_ || (outdated && demand_.cutoff > 0);
  follow(false);
}

void Neighborhood::follow(bool outdated) {
  if (outdated) return rebuild();
  halo_.update_positions(system_.particles.x, system_.box);
  timers_.lap(Timers::communication);
}

void Neighborhood::follow_edit(const ListDemand& demand) {
  if (demand.cutoff != demand_.cutoff) return set_up(demand);
  demand_ = demand;
  ids_fit_32_bits_ = largest_id(system_, comm_) <= std::numeric_limits<std::uint32_t>::max();
  rebuild();
}

void Neighborhood::end_run() {
  if (!used_while_outdated_) return;
  rebuild_late();
  --report_.builds;
}

// Outdated lists need not have missed anything. Comparing the old with the new ones tells.
void Neighborhood::rebuild_late() {
  ++report_.dangerous_builds;
  if (report_.missed_pairs) return rebuild();
  const auto close_pairs = [&] {
    return comm_.sum(doubled_pairs_within(pairs_, system_.particles.x.view(), demand_.cutoff));
  };
  halo_.update_positions(system_.particles.x, system_.box);
  const std::int64_t listed = close_pairs();
  rebuild();
  report_.missed_pairs = close_pairs() > listed;
}

void Neighborhood::rebuild() {
  Particles& atoms = system_.particles;
  ++system_.revision;
  ++system_.arrangements;
  system_.wrap_atoms();
  if (system_.box.shrinks() && system_.clock.running) {
    system_.box.shrink_around(comm_.merged(extent_of(atoms.x.view(), atoms.count())));
  }
  box_at_build_ = system_.box;
  choose_weighted_levels();
  migration_.run(comm_, decomposition_, system_.box, atoms);
  timers_.lap(Timers::communication);

  if (report_.builds++ % builds_per_sort == 0) sort_atoms();
  copy_rows({reinterpret_cast<char*>(x_at_build_.prepare(atoms.count()).data()), sizeof(Vec3)}, atoms.x.raw(),
            sizeof(Vec3), atoms.count());
  timers_.lap(Timers::neighbors);

  build_ghosts_and_links();
  if (demand_.cutoff > 0) build_pairs();
  steps_since_build_ = 0;
  used_while_outdated_ = false;
  timers_.lap(Timers::neighbors);
}

// In a small box, a bonded neighbour's other images come within range, and those interact in full. An Ewald
// sum has to take its waves off each excluded pair.
void Neighborhood::choose_weighted_levels() {
  const bool small_box = system_.box.shortest_period() <= 2 * (report_.list_range + report_.skin);
  const bool needs_excluded = demand_.needs.ewald_cutoff > 0 || demand_.needs.excluded_pairs;
  weighted_levels_ = 0;
  for (int level = 1; level <= 3 && demand_.cutoff > 0 && system_.topology.specials.width() > 0; ++level) {
    if (demand_.weights.changes(level) && (small_box || needs_excluded || !demand_.weights.removes(level))) {
      weighted_levels_ |= 1U << level;
    }
  }
  if (weighted_levels_ == 0) pairs_.weighted.clear();
}

void Neighborhood::sort_atoms() {
  Particles& atoms = system_.particles;
  // Without pairs, the order still matters to whatever reads a lattice at the atoms.
  const double spacing = system_.box.longest_edge() / std::cbrt(atoms.count() + 1);
  cell_grid_.build(atoms.x.view(), atoms.count(), demand_.cutoff > 0 ? report_.list_range : spacing);
  atoms.reorder(cell_grid_.cells().atom, atoms.count());
  row_reach_ = static_cast<int>(1.3 * atoms.count() / cell_grid_.cells().layers);
}

// No style has to say how long its bonds can get: the halo widens until every partner is found.
void Neighborhood::build_ghosts_and_links() {
  Particles& atoms = system_.particles;
  const Box& box = system_.box;
  while (true) {
    build_ghosts();
    if (!has_links() && weighted_levels_ == 0) return;
    id_map_.build(atoms.id.view(), atoms.x.view(), atoms.count() + halo_.ghosts());

    LinkSurvey survey;
    for (LinkList* list : demand_.links)
      survey.merge(list->build(atoms.count(), id_map_.lookup(), box, active_.driver));
    timers_.lap(Timers::neighbors);
    survey = comm_.merged(survey);
    report_.longest_bond = sqrt(survey.longest2);
    if (survey.stranded == 0) return;

    const Extent all = comm_.merged(extent_of(atoms.x.view(), atoms.count()));
    if (report_.ghost_range > std::max(box.longest_edge(), norm(all.hi - all.lo))) {
      throw std::logic_error(fmt::format("atom {} is bonded to one that does not exist", survey.stranded));
    }
    const double first_guess = report_.longest_bond > 0 ? report_.longest_bond : 1e-3 * box.longest_edge();
    link_range_ = 1.2 * std::max(report_.ghost_range, first_guess);
  }
}

void Neighborhood::build_ghosts() {
  Particles& atoms = system_.particles;
  const bool upper_suffices = active_.driver == Driver::half && !has_links() && weighted_levels_ == 0;
  report_.ghost_range = std::max(report_.list_range, link_range_);
  halo_.build(atoms, system_.box, decomposition_, report_.ghost_range,
              upper_suffices ? Halo::Shell::upper : Halo::Shell::full, HalfList::spare_rows);
  halo_.copy_to_ghosts(atoms.type);
  const PairNeeds& needs = demand_.needs;
  if (has_links() || system_.topology.specials.width() > 0 || needs.velocities || needs.torques()) {
    halo_.copy_to_ghosts(atoms.id);
  }
  if (needs.torques()) system_.torque()->set_extra_rows(halo_.extra_rows());
  atoms.f.set_extra_rows(halo_.extra_rows());
  if (needs.charges) halo_.copy_to_ghosts(*system_.charge());
  fill_spare_rows(atoms, rows_of(needs.charges ? system_.charge() : nullptr), atoms.count() + halo_.ghosts(),
                  system_.box, report_.ghost_range);
  timers_.lap(Timers::communication);
}

PairFilter Neighborhood::pair_filter() {
  Particles& atoms = system_.particles;
  Field<Special>& specials = system_.topology.specials;
  halo_.copy_to_ghosts(specials);
  PairFilter filter{atoms.id.view(),
                    specials.view(),
                    specials.width(),
                    ids_fit_32_bits_,
                    exclusions_.view(),
                    atoms.type.view(),
                    {},
                    {}};
  if (active_.exclusions.empty()) return filter;

  halo_.copy_to_ghosts(atoms.groups);
  filter.groups = atoms.groups.view();
  if (Field<AtomId>* molecule = system_.molecule()) {
    halo_.copy_to_ghosts(*molecule);
    filter.molecule = molecule->view();
  }
  return filter;
}

void Neighborhood::build_pairs() {
  const Particles& atoms = system_.particles;
  const PairFilter filter = pair_filter();
  const int owned = atoms.count();
  if (active_.driver == Driver::half) {
    cell_grid_.build(atoms.x.view(), owned + halo_.upper_ghosts(), report_.list_range);
    pairs_.half.build(cell_grid_.cells(), filter, owned, owned + halo_.ghosts());
  } else {
    cell_grid_.build(atoms.x.view(), owned + halo_.ghosts(), report_.list_range);
    pairs_.full.build(cell_grid_.cells(), filter, owned);
  }
  if (weighted_levels_ != 0) {
    pairs_.weighted.build_specials(id_map_.lookup(), filter, owned, report_.list_range, weighted_levels_);
    if (active_.driver == Driver::half) pairs_.halve_weighted(owned + halo_.upper_ghosts());
  }
}

}  // namespace mote

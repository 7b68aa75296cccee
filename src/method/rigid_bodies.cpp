#include "method/rigid_bodies.h"

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "core/exact_sum.h"

namespace mote {

std::vector<Keyword> RigidBodies::keywords() {
  return concatenated(
      {BodyChoice::keywords(),
       {{"infile", {arg::word("file")}, "masses, centres, inertia and momenta, in place of the atoms' own"},
        {"reinit",
         {arg::yes_no().otherwise("yes")},
         "form the bodies anew if their atoms are changed between runs; never with an infile"},
        {"mol", {arg::word("template")}, "that of the bodies which fix deposit adds"}}});
}

RigidBodies::RigidBodies(const Identity& fix, const Arguments& arguments, const Context& context)
    : system_(context.system),
      comm_(context.comm),
      fix_(fix),
      choice_(fix, arguments, context),
      file_(arguments.given("infile") ? arguments["infile"].word() : ""),
      may_form_again_(file_.empty() && arguments["reinit"].yes()),
      members_(system_, fix),
      table_(system_, comm_, *members_.key, fix.field_name("bodies")),
      motion_(system_, table_, members_),
      box_(system_.box) {
  if (context.disk.is_resuming) return;
  if (arguments.given("mol")) static_cast<void>(system_.templates.find(arguments["mol"].word()));
  if (!file_.empty() && arguments.given("reinit") && arguments["reinit"].yes()) {
    context.log.warn(
        "an infile holds only for the start, so fix {} forms its bodies just once; remove 'reinit yes'",
        fix.id);
  }
  const std::vector<AtomId> keys = choice_.keys();
  const auto saved_keys = members_.key->write();
  fits_saved_keys_ = comm_.max(!std::ranges::equal(keys, saved_keys)) == 0;
  std::ranges::copy(keys, saved_keys.begin());
}

BodyTable& RigidBodies::table() {
  table_.follow_atoms();
  return table_;
}

BodyMotion& RigidBodies::motion() {
  table_.follow_atoms();
  return motion_;
}

// A minimization moves atoms without counting as an edit.
bool RigidBodies::have_atoms_changed() {
  if (have_torn_flags_ || atom_edits_seen_ != system_.atom_edits || type_masses_ != system_.type_masses)
    return true;
  return comm_.max(motion().has_stray_atoms()) > 0;
}

void RigidBodies::bring_up_to_date() {
  if (system_.clock.is_resuming) return;
  require_masses(system_, comm_);
  const bool have_changed = have_atoms_changed();
  if (have_changed && (may_form_again_ || !has_run_)) return form_all();
  choice_.hold(table());
  if (!have_changed || !system_.clock.running) return;
  count_members(system_, table_);
  box_ = system_.box;
  // As in LAMMPS, the atoms return to their places in the first step.
  motion_.place_atoms(BodyMotion::Placing::velocities);
  atom_edits_seen_ = system_.atom_edits;
  type_masses_ = system_.type_masses;
}

void RigidBodies::form_all() {
  std::vector<RigidBody> bodies = table().copy();
  for (RigidBody& body : bodies) body = {.key = body.key, .is_led_here = body.is_led_here};
  table_.replace(bodies);
  const GivenBodies given = file_.empty() ? GivenBodies() : read_body_file(comm_, file_);
  require_given_bodies(given);
  form_new(given);
  are_fresh_ = true;
  box_ = system_.box;
  atom_edits_seen_ = system_.atom_edits;
  type_masses_ = system_.type_masses;
}

void RigidBodies::require_given_bodies(const GivenBodies& given) {
  if (given.empty()) return;
  std::vector<Count> found(given.size());
  std::vector<std::int64_t> labels;
  for (const auto& [label, body] : given) labels.push_back(label);
  for (const RigidBody& body : table_.copy()) {
    const auto match = std::ranges::equal_range(labels, BodyKey::label_of(body.key));
    if (!match.empty()) found[match.begin() - labels.begin()].value = 1;
  }
  comm_.merge_each<Count>(found);
  if (const auto missing = std::ranges::find(found, 0, &Count::value); missing != found.end()) {
    fail("'{}' has a line for body {}, which fix {} does not have; correct its ID, or remove the line", file_,
         labels[missing - found.begin()], fix_.id);
  }
}

void RigidBodies::form_new(const GivenBodies& given) {
  count_members(system_, table());
  choice_.hold(table_);
  const std::vector<RigidBody> before = table_.copy();
  const std::optional<AtomId> torn = form_bodies(system_, comm_, table_, members_, given);
  have_torn_flags_ = torn.has_value();
  if (torn && !only_measures) {
    fail(
        "the image flags of its atoms tear {} apart; correct them in the data file, with 'set ... image', "
        "or, if the "
        "atoms are bonded, with 'reset_atoms image'",
        choice_.name_of(*torn));
  }

  std::vector<RigidBody> bodies = table_.copy();
  motion_.take_up_velocities();
  const std::vector<RigidBody> moving = table_.copy();
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    const auto found = given.find(BodyKey::label_of(bodies[k].key));
    if (before[k].mass == 0 && (found == given.end() || !found->second.velocity)) bodies[k] = moving[k];
  }
  table_.replace(bodies);
}

void RigidBodies::add_molecules(const NewAtoms& inserted, const Molecule& molecule,
                                const Placement& placement) {
  {
    const auto id = system_.particles.id.read();
    const auto molecule_id = system_.required_molecule().read();
    const auto keys = members_.key->write();
    for (int i = 0; i < system_.particles.count(); ++i) {
      if (id[i] > inserted.ids_after) keys[i] = BodyKey::of(molecule_id[i]);
    }
  }
  table_.note_new_keys();
  GivenBodies given;
  if (molecule.molecule_ids() == 1)
    given[inserted.molecule_ids_after + 1] = GivenBody::of(molecule.whole, placement);
  form_new(given);
}

void RigidBodies::require_whole(GroupMask group, std::string_view reason) {
  const auto groups = system_.particles.groups.read();
  const std::vector<Count> inside = table().sum_on_host<Count>(
      [&](int i, int /*body*/, Count& count) { count.value += (groups[i] & group) != 0 ? 1 : 0; });
  const std::vector<RigidBody> bodies = table_.copy();
  std::vector<AtomId> split;
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    if (inside[k].value > 0 && inside[k].value < bodies[k].atoms) split.push_back(bodies[k].key);
  }
  if (const std::optional<AtomId> key = lowest_key(comm_, split)) {
    fail("{}, which are only a part of {}; give it whole bodies", reason, choice_.name_of(*key));
  }
}

void RigidBodies::note_step() {
  atom_edits_seen_ = system_.atom_edits;
  has_run_ = has_run_here_ = true;
  are_fresh_ = false;
}

bool RigidBodies::constrain_atoms() const {
  return has_run_here_ || system_.clock.running || (has_run_ && atom_edits_seen_ == system_.atom_edits);
}

void RigidBodies::follow_box(bool slows) {
  if (box_.lo() == system_.box.lo() && box_.hi() == system_.box.hi()) return;
  motion().follow_stretch(box_, slows);
  box_ = system_.box;
}

BodyKinetics RigidBodies::kinetics(bool with_held) {
  const Rows<const RigidBody> bodies = table().view();
  const auto terms = KOKKOS_LAMBDA(int k, ExactSums<4>& sums) {
    const RigidBody& body = bodies[k];
    if (!body.is_led_here) return;
    const Vec3 along = with_held ? Vec3{1, 1, 1} : body.free_along();
    const Vec3 about = with_held ? Vec3{1, 1, 1} : body.free_about();
    sums[0].add(body.mass * squared(times(along, body.velocity)));
    sums[1].add(dot(times(about, body.momentum), body.spin));
    sums[2].add(squared(body.free_along()));
    sums[3].add(body.rotational_freedoms());
  };
  const ExactSums<4> sums =
      comm_.merged(reduce<ExactSums<4>>("bodies: kinetic energy", table_.size(), terms));
  const double to_energy = system_.units.energy_per_mv2;
  return {to_energy * sums.value(0), to_energy * sums.value(1), sums.value(2), sums.value(3)};
}

Table RigidBodies::array() {
  constexpr int columns = 15;
  struct Row {
    std::int64_t label;
    std::array<double, columns> values;
  };
  std::vector<Row> rows;
  for (const RigidBody& body : table().copy()) {
    if (!body.is_led_here) continue;
    Row& row = rows.emplace_back(Row{BodyKey::label_of(body.key), {}});
    const std::array vectors{body.centre, body.velocity, body.load.force + body.added.force,
                             body.load.torque + body.added.torque, to_vec(body.image)};
    for (int k = 0; k < columns; ++k) row.values[k] = vectors[k / 3][k % 3];
  }
  rows = comm_.share(rows);
  std::ranges::sort(rows, {}, &Row::label);

  const std::optional<int> listed = choice_.listed_bodies();
  Table all{columns, std::vector<double>(columns * (listed ? *listed : rows.size()))};
  for (int k = 0; k < std::ssize(rows); ++k) {
    std::ranges::copy(rows[k].values, &all.at(listed ? static_cast<int>(rows[k].label) - 1 : k, 0));
  }
  return all;
}

void RigidBodies::keep(State& state) {
  if (state.loads() && !fits_saved_keys_) throw StateMismatch("its bodies have other atoms");
  table_.keep(state);
  state("atom edits", atom_edits_seen_);
  state("masses", type_masses_);
  state("box", box_);
  state("has run", has_run_);
  state("fresh", are_fresh_);
  state("torn flags", have_torn_flags_);
  if (state.is_checkpoint()) state("has run here", has_run_here_);
}

}  // namespace mote

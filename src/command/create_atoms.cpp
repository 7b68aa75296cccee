#include <numbers>
#include <numeric>

#include "collective/atom_editing.h"
#include "collective/capacity.h"
#include "collective/insertion.h"
#include "command/command.h"
#include "system/lattice_cover.h"
#include "system/point_set.h"

namespace mote {
namespace {

/// What one create_atoms command makes at each of its points: an atom, or a copy of a molecule.
class Creation {
 public:
  Creation(Job& job, const Arguments& arguments)
      : job_(job),
        arguments_(arguments),
        has_template_(arguments.given("mol")),
        turns_(has_template_ ? arguments["mol"].integer(1) : 0, Purpose::molecule_turn) {
    System& system = job.system();
    new_atoms_ = NewAtoms::after_all_in(system, job.comm, Groups::all);
    if (arguments.given("rotate") && !has_template_)
      job.log.warn("{}: rotate only turns molecules", job.where.name());
    if (!has_template_) {
      type_ = system.type_named(Typed::atom, arguments["type"].word());
      return;
    }
    const std::vector<Molecule>& molecules = system.templates.find(arguments["mol"].word());
    if (molecules.size() > 1)
      job.log.warn("{}: only the first molecule of the template is used", job.where.name());
    molecule_ = molecules[0];
    type_ = type_offset_from(system, arguments["type"].word());
    check_molecule(system, molecule_, type_);
    if (arguments.given("rotate")) read_turn(arguments["rotate"]);
  }

  [[nodiscard]] const Molecule& molecule() const { return molecule_; }
  [[nodiscard]] bool has_template() const { return has_template_; }
  [[nodiscard]] int type() const { return type_; }

  /// Random numbers go by the ID that a copy will have, so a second command with the same seed does not
  /// repeat them.
  [[nodiscard]] AtomId id_of(std::int64_t copy) const {
    return new_atoms_.ids_after + 1 + copy * std::ssize(molecule_.atoms);
  }

  /// Uniform over all rotations.
  [[nodiscard]] Quaternion turn_of(std::int64_t copy, std::uint64_t attempt = 0) const {
    if (turn_ || !has_template_) return turn_.value_or(Quaternion());
    const Vec3 u = turns_.at(attempt).centred(id_of(copy));
    const double first = 2 * std::numbers::pi * u.y;
    const double second = 2 * std::numbers::pi * u.z;
    if (job_.system().box.dimension == 2) return Quaternion::about({0, 0, first});
    return {sqrt(0.5 + u.x) * cos(first), sqrt(0.5 + u.x) * sin(first), sqrt(0.5 - u.x) * cos(second),
            sqrt(0.5 - u.x) * sin(second)};
  }

  void check_room_for_copies(double count) const {
    check_room_for(
        static_cast<double>(job_.system().total_atoms) + count * static_cast<double>(molecule_.atoms.size()),
        job_.system(), job_.comm);
  }

  /// Of this rank.
  void insert(const std::vector<Placement>& copies) {
    System& system = job_.system();
    if (arguments_.given("group"))
      new_atoms_.groups |= system.groups.find_or_add(arguments_["group"].word()).bit;
    job_.log.line("Created {} atoms", insert_molecules(system, job_.comm, molecule_, copies, new_atoms_));
  }

 private:
  void read_turn(const Argument& rotate) {
    const Vec3 axis = rotate.vector(1);
    if (squared(axis) == 0) fail("the axis of rotate has no length; give a direction");
    if (job_.system().box.dimension == 2 && (axis.x != 0 || axis.y != 0))
      fail("a 2d simulation turns only about z; give rotate the axis 0 0 1");
    turn_ = Quaternion::about((rotate.real() * std::numbers::pi / 180 / norm(axis)) * axis);
  }

  Job& job_;
  const Arguments& arguments_;
  bool has_template_;
  NoiseStream turns_;
  Molecule molecule_ = Molecule::single_atom();
  int type_ = 0;
  std::optional<Quaternion> turn_;
  NewAtoms new_atoms_;
};

/// The keywords var and set. A formula may need all ranks, so all of them ask about each point.
class PointTest {
 public:
  PointTest(Job& job, const Arguments& arguments) : variables_(job.variables) {
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name == "set") coordinates_[keyword.word()[0] - 'x'] = keyword.word(1);
    }
    if (arguments.given("var") != arguments.given("set"))
      fail("create_atoms: var and set go together; give both");
    if (arguments.given("var")) name_ = arguments["var"].word();
  }

  [[nodiscard]] bool is_used() const { return !name_.empty(); }

  [[nodiscard]] bool admits(const Vec3& point) const {
    if (!is_used()) return true;
    for (int axis = 0; axis < 3; ++axis) {
      if (coordinates_[axis].empty()) continue;
      Variable coordinate = variables_[coordinates_[axis]];
      if (coordinate.style != Variable::Style::internal) {
        fail("create_atoms: set needs a variable of style internal; write 'variable {} internal 0'",
             coordinates_[axis]);
      }
      coordinate.words = {fmt::format("{}", point[axis])};
      variables_.define(coordinates_[axis], coordinate);
    }
    return variables_.number(name_) != 0;
  }

 private:
  Variables& variables_;
  std::string name_;
  std::array<std::string, 3> coordinates_;
};

Extent clipped(Extent space, const Region* region) {
  for (int axis = 0; axis < 3 && region; ++axis) {
    space.lo[axis] = std::max(space.lo[axis], region->bounds().lo[axis]);
    space.hi[axis] = std::min(space.hi[axis], region->bounds().hi[axis]);
  }
  return space;
}

/// The box, with periodic faces moved down a little, so that rounding puts a point on just one of the two.
Extent lattice_space(const Box& box) {
  Extent space{box.lo(), box.hi()};
  for (int axis = 0; axis < box.dimension; ++axis) {
    const double tolerance = box.periodic(axis) ? 1e-6 * box.lengths()[axis] : 0;
    space.lo[axis] -= tolerance;
    space.hi[axis] -= 2 * tolerance;
  }
  if (box.dimension == 2) space.hi.z = std::nextafter(space.hi.z, HUGE_VAL);
  return space;
}

std::vector<int> basis_types(const System& system, const Arguments& arguments, const Creation& creation) {
  const auto count = static_cast<int>(system.lattice.basis().size());
  if (count == 0) fail("there is no lattice to fill; put a lattice command first");
  std::vector<int> types(count, creation.type());
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name != "basis" || creation.has_template()) continue;
    types[IndexRange::single(keyword.word(), count, "basis atom") - 1] =
        system.type_named(Typed::atom, keyword.word(1));
  }
  return types;
}

void keep_admitted_sites(const Communicator& comm, const PointTest& test, std::vector<Placement>& sites) {
  if (!test.is_used()) return;
  for (int rank = 0; rank < comm.size(); ++rank) {
    std::vector<Placement> shared = comm.share(rank == comm.rank() ? sites : std::vector<Placement>());
    std::erase_if(shared, [&](const Placement& site) { return !test.admits(site.centre); });
    if (rank == comm.rank()) sites = std::move(shared);
  }
}

void keep_random_sites(const Communicator& comm, const Argument& keyword, std::vector<Placement>& sites) {
  const std::int64_t total = comm.sum(std::ssize(sites));
  const auto wanted =
      static_cast<std::int64_t>(keyword.real() * (keyword.name == "ratio" ? static_cast<double>(total) : 1));
  if (wanted > total) {
    fail("the lattice has only {} sites there, not {}; lower the subset, or choose a finer lattice", total,
         wanted);
  }
  std::vector<AtomId> numbers(sites.size());
  std::iota(numbers.begin(), numbers.end(), comm.sum_before(std::ssize(sites)) + 1);
  const std::vector<std::int64_t> places =
      random_places(comm, numbers, NoiseStream(keyword.integer(1), Purpose::lattice_subset).at(0));
  std::vector<Placement> kept;
  for (std::size_t k = 0; k < sites.size(); ++k) {
    if (places[k] <= wanted) kept.push_back(sites[k]);
  }
  sites = std::move(kept);
}

void fill_lattice(Job& job, const Arguments& arguments) {
  const System& system = job.system();
  const Lattice& lattice = system.lattice;
  Creation creation(job, arguments);
  const std::vector<int> types = basis_types(system, arguments, creation);
  const Region* region =
      arguments.given("region") ? &system.regions.find(arguments["region-ID"].word()) : nullptr;
  const LatticeCover cover(lattice, system.box.dimension, lattice_space(system.box), region);
  creation.check_room_for_copies(cover.estimated_sites());
  if (!(cover.cells() < 2e10 * job.comm.size())) {
    fail("the region spreads over {:.3g} lattice cells, too many to search; check its size and the lattice",
         cover.cells());
  }

  // Each rank takes a run of cells, z slowest, so the IDs are those of LAMMPS on one rank.
  std::vector<Placement> created;
  const auto [begin, end] = job.comm.own_share(static_cast<std::int64_t>(cover.cells()));
  cover.for_each_cell(begin, end, [&](const Vec3& cell) {
    for (std::size_t k = 0; k < types.size(); ++k) {
      const Vec3 x = lattice.position(cell + lattice.basis()[k]);
      if (cover.admits(x)) created.push_back({x, types[k]});
    }
  });
  keep_admitted_sites(job.comm, PointTest(job, arguments), created);
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "ratio" || keyword.name == "subset") keep_random_sites(job.comm, keyword, created);
  }
  std::int64_t number = job.comm.sum_before(std::ssize(created));
  for (Placement& copy : created) copy.turn = creation.turn_of(number++);
  creation.insert(created);
}

void place_single(Job& job, const Arguments& arguments) {
  Creation creation(job, arguments);
  const Box& box = job.system().box;
  Vec3 x = times(job.distance_unit(arguments), arguments.vector(""));
  if (box.dimension == 2 && std::exchange(x.z, 0) != 0) {
    job.log.warn("{}: in a 2d simulation, the atom's z becomes 0", job.where.name());
  }
  if (arguments["remap"].yes() && norm(x - box.lo()) < 1e9 * box.shortest_period()) x = box.wrapped(x);
  bool is_inside = true;
  for (int axis = 0; axis < box.dimension; ++axis) {
    is_inside = is_inside && x[axis] >= box.lo()[axis] &&
                (x[axis] < box.hi()[axis] || (x[axis] == box.hi()[axis] && !box.periodic(axis)));
  }
  if (!is_inside) {
    job.log.warn("{}: the point lies outside the box, so no atom is created; 'remap yes' wraps it",
                 job.where.name());
  }
  const bool is_admitted = PointTest(job, arguments).admits(x);
  creation.insert(std::vector<Placement>(is_inside && is_admitted && job.comm.is_root() ? 1 : 0,
                                         {x, creation.type(), creation.turn_of(0)}));
}

/// Finds random places for the copies of a creation.
class RandomPlacer {
 public:
  RandomPlacer(Job& job, const Arguments& arguments, const Creation& creation)
      : box_(job.system().box),
        creation_(creation),
        test_(job, arguments),
        region_(arguments["region-ID"].is("NULL")
                    ? nullptr
                    : &job.system().regions.find(arguments["region-ID"].word())),
        space_(clipped({box_.lo(), box_.hi()}, region_)),
        points_(arguments["seed"].integer(), Purpose::create_atoms),
        most_misses_(arguments.given("maxtry") && !arguments.given("overlap") ? arguments["maxtry"].integer()
                                                                              : 1'000'000),
        most_overlaps_(arguments.given("maxtry") ? arguments["maxtry"].integer() : 1000) {
    if (box_.dimension == 2) space_.lo.z = space_.hi.z = 0;
    const Vec3 size = space_.hi - space_.lo;
    if (std::min({size.x, size.y, size.z}) < 0)
      fail("the region lies outside the box; move it, or check its units");
    if (arguments.given("overlap")) note_atoms(job, arguments["overlap"].real());
  }

  /// If so, each rank has to find all places.
  [[nodiscard]] bool needs_all_ranks() const { return test_.is_used(); }

  /// If so, a place depends on the earlier ones.
  [[nodiscard]] bool is_sequential() const { return needs_all_ranks() || taken_; }

  /// None if all tries overlap.
  std::optional<Placement> find(std::int64_t copy) {
    std::uint64_t attempt = 0;
    for (std::int64_t overlaps = 0; overlaps < most_overlaps_; ++overlaps) {
      const Placement placement = next_allowed(copy, attempt);
      if (!taken_) return placement;
      const std::vector<Molecule::Atom>& atoms = creation_.molecule().atoms;
      if (std::ranges::any_of(
              atoms, [&](const Molecule::Atom& atom) { return taken_->is_near(placement.place_of(atom)); }))
        continue;
      for (const Molecule::Atom& atom : atoms) taken_->add(placement.place_of(atom));
      return placement;
    }
    return std::nullopt;
  }

 private:
  void note_atoms(const Job& job, double distance) {
    const auto x = job.system().particles.x.read();
    const std::vector<Vec3> own(x.begin(), x.end());
    taken_.emplace(box_, distance);
    for (const Vec3& point : needs_all_ranks() ? job.comm.share(own) : job.comm.deliver<Vec3>({{0, own}}))
      taken_->add(point);
  }

  Placement next_allowed(std::int64_t copy, std::uint64_t& attempt) const {
    for (std::int64_t misses = 0; misses < most_misses_; ++misses) {
      const Vec3 x =
          space_.lo + times(space_.hi - space_.lo,
                            points_.at(attempt).centred(creation_.id_of(copy)) + Vec3{0.5, 0.5, 0.5});
      const Placement placement{x, creation_.type(), creation_.turn_of(copy, attempt++)};
      const auto is_lost = [&](const Molecule::Atom& atom) {
        return box_.has_lost(placement.place_of(atom));
      };
      if ((!region_ || region_->holds(x)) && std::ranges::none_of(creation_.molecule().atoms, is_lost) &&
          test_.admits(x))
        return placement;
    }
    fail("{} random points in a row missed the region{}; check that it overlaps the box, or raise maxtry",
         most_misses_, creation_.has_template() ? ", or put the molecule through a fixed face" : "");
  }

  const Box& box_;
  const Creation& creation_;
  PointTest test_;
  const Region* region_;
  Extent space_;
  NoiseStream points_;
  std::int64_t most_misses_;
  std::int64_t most_overlaps_;
  std::optional<PointSet> taken_;
};

void place_at_random(Job& job, const Arguments& arguments) {
  Creation creation(job, arguments);
  creation.check_room_for_copies(arguments["N"].real());
  RandomPlacer placer(job, arguments, creation);
  const std::int64_t wanted = arguments["N"].integer();
  std::vector<Placement> created;
  job.comm.together([&] {
    auto [begin, end] = job.comm.own_share(wanted);
    if (placer.is_sequential()) {
      begin = 0;
      end = job.comm.is_root() || placer.needs_all_ranks() ? wanted : 0;
    }
    for (std::int64_t copy = begin; copy < end; ++copy) {
      if (const std::optional<Placement> placement = placer.find(copy)) created.push_back(*placement);
    }
  });
  if (placer.is_sequential() && !job.comm.is_root()) created.clear();
  if (const std::int64_t found = job.comm.sum(std::ssize(created)); found < wanted) {
    job.log.warn("{}: only {} of {} found a place without overlap; lower that distance, or raise maxtry",
                 job.where.name(), found, wanted);
  }
  creation.insert(created);
}

Command creation_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters, std::vector<Keyword> keywords) {
  parameters.insert(parameters.begin(), {arg::word("type"), arg::literal(style)});
  if (std::string_view(style) != "single") keywords.push_back({"remap", {arg::yes_no()}, "has no effect"});
  keywords.insert(keywords.end(), {{"mol",
                                    {arg::word("template"), arg::integer("seed").above(0)},
                                    "molecules, turned at random; the type is added to theirs"},
                                   {"rotate",
                                    {arg::real("degrees"), arg::real("x"), arg::real("y"), arg::real("z")},
                                    "turn them all alike, about this axis"},
                                   {"var", {arg::word("name")}, "only where this variable is not 0"},
                                   {"set",
                                    {arg::choice("axis", {"x", "y", "z"}), arg::word("name")},
                                    "an internal variable that gets this coordinate"},
                                   {"group", {arg::id("name")}, "also put the atoms into this group"},
                                   units_keyword()});
  return {"create_atoms", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters), std::move(keywords))};
}

std::vector<Keyword> lattice_keywords() {
  const Parameter seed = arg::integer("seed").above(0);
  return {
      {"basis", {arg::word("M"), arg::word("type")}, "another type for atom M of the unit cell"},
      {"ratio", {arg::real("fraction").above(0).at_most(1), seed}, "only this share of the sites, at random"},
      {"subset", {arg::integer("N").at_least(0), seed}, "only N sites, at random"}};
}

const bool create_atoms_registered = commands().add({
    creation_form("box", fill_lattice, "Fills the box with the lattice.", {}, lattice_keywords()),
    creation_form("region", fill_lattice, "Fills a region with the lattice.", {arg::word("region-ID")},
                  lattice_keywords()),
    creation_form("single", place_single, "Creates one atom.",
                  {arg::real("x"), arg::real("y"), arg::real("z")},
                  {{"remap", {arg::yes_no().otherwise("no")}, "wrap the point into a periodic box"}}),
    creation_form(
        "random", place_at_random, "Creates N atoms at random points.",
        {arg::integer("N").at_least(0), arg::integer("seed").above(0),
         arg::word("region-ID").means("or NULL for the box")},
        {{"overlap", {arg::real("D").above(0)}, "keep this distance from all other atoms, in box units"},
         {"maxtry",
          {arg::positive_int("N")},
          "attempts for each: by default 1000 without overlapping, and 1000000 to hit the region"}}),
});

}  // namespace
}  // namespace mote

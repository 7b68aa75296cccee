#include "collective/capacity.h"
#include "collective/group_sums.h"
#include "command/command.h"
#include "core/noise.h"
#include "system/lattice_cover.h"

namespace mote {
namespace {

struct NewAtom {
  Vec3 x;
  int type;
};

/// Numbers the atoms in the order of the ranks. They find their bricks when the first run begins.
void add_new_atoms(Job& job, const Arguments& arguments, const std::vector<NewAtom>& created) {
  System& system = job.system();
  Particles& atoms = system.particles;
  const AtomId first_id = largest_id(system, job.comm) + job.comm.sum_before(std::ssize(created)) + 1;
  const GroupMask groups =
      Groups::all | (arguments.given("group") ? system.groups.find_or_add(arguments["group"].word()).bit : 0);
  const int first_row = atoms.count();
  job.comm.together([&] {
    if (first_id + std::ssize(created) - 1 > largest_atom_id) {
      fail("the new atoms' IDs would exceed 2^60; give the others smaller ones");
    }
    atoms.resize(first_row + std::ssize(created));
  });

  const auto id = atoms.id.write_from(first_row);
  const auto type = atoms.type.write_from(first_row);
  const auto x = atoms.x.write_from(first_row);
  for (int k = 0; k < std::ssize(created); ++k) {
    id[k] = first_id + k;
    type[k] = created[k].type;
    x[k] = created[k].x;
  }
  std::ranges::fill(atoms.groups.write_from(first_row).span(), groups);
  system.set_defaults_from(first_row);

  const std::int64_t count = job.comm.sum(std::ssize(created));
  system.total_atoms += count;
  job.log.line("Created {} atoms", count);
}

int type_of(const Job& job, const std::string& word) { return job.system().type_named(Typed::atom, word); }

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

std::vector<int> basis_types(const Job& job, const Arguments& arguments) {
  const auto count = static_cast<int>(job.system().lattice.basis().size());
  if (count == 0) fail("there is no lattice to fill; put a lattice command first");
  std::vector<int> types(count, type_of(job, arguments["type"].word()));
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "basis") {
      types[IndexRange::single(keyword.word(), count, "basis atom") - 1] = type_of(job, keyword.word(1));
    }
  }
  return types;
}

void fill_lattice(Job& job, const Arguments& arguments) {
  const System& system = job.system();
  const Lattice& lattice = system.lattice;
  const std::vector<int> types = basis_types(job, arguments);
  const Region* region =
      arguments.given("region") ? &system.regions.find(arguments["region-ID"].word()) : nullptr;
  const LatticeCover cover(lattice, system.box.dimension, lattice_space(system.box), region);
  check_room_for(cover.estimated_sites(), system, job.comm);
  if (!(cover.cells() < 2e10 * job.comm.size())) {
    fail("the region spreads over {:.3g} lattice cells, too many to search; check its size and the lattice",
         cover.cells());
  }

  // Each rank takes a run of cells, z slowest, so the IDs are those of LAMMPS on one rank.
  std::vector<NewAtom> created;
  const auto [begin, end] = job.comm.own_share(static_cast<std::int64_t>(cover.cells()));
  cover.for_each_cell(begin, end, [&](const Vec3& cell) {
    for (std::size_t k = 0; k < types.size(); ++k) {
      const Vec3 x = lattice.position(cell + lattice.basis()[k]);
      if (cover.admits(x)) created.push_back({x, types[k]});
    }
  });
  add_new_atoms(job, arguments, created);
}

void place_single(Job& job, const Arguments& arguments) {
  const Box& box = job.system().box;
  Vec3 x = times(job.distance_unit(arguments), arguments.vector(""));
  if (box.dimension == 2 && std::exchange(x.z, 0) != 0) {
    job.log.warn("{}: in a 2d simulation, the atom's z becomes 0", job.where.name());
  }
  if (arguments["remap"].yes() && norm(x - box.lo()) < 1e9 * box.shortest_period()) x = box.wrapped(x);
  const NewAtom atom{x, type_of(job, arguments["type"].word())};
  bool is_inside = true;
  for (int axis = 0; axis < box.dimension; ++axis) {
    is_inside = is_inside && x[axis] >= box.lo()[axis] &&
                (x[axis] < box.hi()[axis] || (x[axis] == box.hi()[axis] && !box.periodic(axis)));
  }
  if (!is_inside) {
    job.log.warn("{}: the point lies outside the box, so no atom is created; 'remap yes' wraps it",
                 job.where.name());
  }
  add_new_atoms(job, arguments, is_inside && job.comm.is_root() ? std::vector{atom} : std::vector<NewAtom>{});
}

void place_at_random(Job& job, const Arguments& arguments) {
  const System& system = job.system();
  const int type = type_of(job, arguments["type"].word());
  const Region* region =
      arguments["region-ID"].is("NULL") ? nullptr : &system.regions.find(arguments["region-ID"].word());
  Extent space = clipped({system.box.lo(), system.box.hi()}, region);
  if (system.box.dimension == 2) space.lo.z = space.hi.z = 0;
  const Vec3 size = space.hi - space.lo;
  if (std::min({size.x, size.y, size.z}) < 0) {
    fail("the region lies outside the box; move it, or check its units");
  }
  check_room_for(static_cast<double>(system.total_atoms) + arguments["N"].real(), system, job.comm);

  // Points are keyed by the atom's future ID, so a second command with the same seed does not repeat them.
  const NoiseStream stream(arguments["seed"].integer(), Purpose::create_atoms);
  const AtomId first_id = largest_id(system, job.comm) + 1;
  const auto tries = static_cast<std::uint64_t>(arguments["maxtry"].integer());
  const auto find_point = [&](AtomId id) {
    for (std::uint64_t attempt = 0; attempt < tries; ++attempt) {
      const Vec3 x = space.lo + times(size, stream.at(attempt).centred(id) + Vec3{0.5, 0.5, 0.5});
      if (!region || region->holds(x)) return x;
    }
    fail("{} random points in a row missed the region; check that it overlaps the box, or raise maxtry",
         tries);
  };
  std::vector<NewAtom> created;
  job.comm.together([&] {
    const auto [begin, end] = job.comm.own_share(arguments["N"].integer());
    for (std::int64_t k = begin; k < end; ++k) created.push_back({find_point(first_id + k), type});
  });
  add_new_atoms(job, arguments, created);
}

Command creation_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters, std::vector<Keyword> keywords) {
  parameters.insert(parameters.begin(), {arg::word("type"), arg::literal(style)});
  if (std::string_view(style) != "single") keywords.push_back({"remap", {arg::yes_no()}, "has no effect"});
  keywords.insert(keywords.end(),
                  {{"group", {arg::id("name")}, "also put the atoms into this group"}, units_keyword()});
  return {"create_atoms", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters), std::move(keywords))};
}

Keyword basis_keyword() {
  return {"basis", {arg::word("M"), arg::word("type")}, "another type for atom M of the unit cell"};
}

const bool create_atoms_registered = commands().add({
    creation_form("box", fill_lattice, "Fills the box with the lattice.", {}, {basis_keyword()}),
    creation_form("region", fill_lattice, "Fills a region with the lattice.", {arg::word("region-ID")},
                  {basis_keyword()}),
    creation_form("single", place_single, "Creates one atom.",
                  {arg::real("x"), arg::real("y"), arg::real("z")},
                  {{"remap", {arg::yes_no().otherwise("no")}, "wrap the point into a periodic box"}}),
    creation_form("random", place_at_random, "Creates N atoms at random points; they may overlap.",
                  {arg::integer("N").at_least(0), arg::integer("seed").above(0),
                   arg::word("region-ID").means("or NULL for the box")},
                  {{"maxtry",
                    {arg::positive_int("N").otherwise("1000000")},
                    "attempts to hit the region, for each atom"}}),
});

}  // namespace
}  // namespace mote

#include "method/potential_walls.h"

#include "method/flat_wall.h"

namespace mote {
namespace {

class PotentialWalls final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Flat walls that push the atoms within a cutoff. The scalar is their energy, the vector the force on "
        "each.",
        {},
        concatenated(
            {FlatWall::keywords({arg::real("epsilon").at_least(0).or_variable(),
                                 arg::real("sigma").at_least(0).or_variable(), arg::real("cutoff").above(0)}),
             {{"pbc", {arg::yes_no().otherwise("no")}, "allow a wall along a periodic axis"},
              {"fld", {arg::choice("flag", {"no"})}, "has no effect"}}}));
  }

  PotentialWalls(const Identity& identity, const Arguments& arguments, const Context& context,
                 WallPotential::Kind kind)
      : ExternalForce(identity, context, {true, true, true}),
        faults_(context.faults),
        kind_(kind),
        walls_(FlatWall::all_in(arguments, context, arguments["pbc"].yes())),
        own_forces_(walls_.size()) {
    set_offer({.scalar = true,
               .scalar_is_extensive = true,
               .vector_size = static_cast<int>(walls_.size()),
               .extensive = {true}});
  }

  void begin_run() override {
    for (const FlatWall& wall : walls_) wall.check();
  }

  void keep(State& state) override {
    state.same("walls", walls_.size());
    ExternalForce::keep(state);
    keep_totals<ExactSum>(state, "forces", own_forces_, comm());
    FlatWall::keep_positions(state, walls_);
  }

  void post_force() override {
    WallSums all;
    for (std::size_t k = 0; k < walls_.size(); ++k) {
      const WallSums one = push_from(walls_[k]);
      own_forces_[k] = one.sums.sums[ForceSums::force + walls_[k].axis];
      all.merge(one);
    }
    set_sums(all.sums);
    all.note_fault(*this, system().clock, faults_);
  }

  WallSums push_from(const FlatWall& wall) {
    const WallPotential potential(kind_, wall.values[1].value(), wall.values[2].value(),
                                  wall.values[3].value());
    const double position = wall.values[0].value();
    const int axis = wall.axis;
    Vec3 away;
    away[axis] = wall.inwards;
    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> x = atoms.x.view();
    const Rows<const AtomId> id = atoms.id.view();
    const Box box = system().box;
    return reduce_in<WallSums>(
        system(), group(), "flat wall", KOKKOS_LAMBDA(int i, WallSums& sums) {
          const double coordinate = box.periodic(axis) ? box.wrapped(x[i])[axis] : x[i][axis];
          sums.push(potential, away[axis] * (coordinate - position), away, id[i], f[i]);
        });
  }

  const std::vector<double>& vector() override {
    forces_.clear();
    for (const ExactSum& force : own_forces_) forces_.push_back(comm().merged(force).value());
    return forces_;
  }

 private:
  Faults& faults_;
  WallPotential::Kind kind_;
  std::vector<FlatWall> walls_;
  std::vector<ExactSum> own_forces_;
  std::vector<double> forces_;
};

}  // namespace

Style<Fix> potential_walls_style(WallPotential::Kind kind) {
  return Style<Fix>::variant_of<PotentialWalls>(PotentialWalls::syntax(), kind);
}

}  // namespace mote

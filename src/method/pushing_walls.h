#pragma once

#include "method/flat_wall.h"
#include "method/wall_potential.h"

namespace mote {

/// What the fixes share whose flat walls push the atoms with some potential.
class PushingWalls : public ExternalForce {
 public:
  /// `values` stand between a wall's position and its cutoff.
  static Syntax syntax_with(const std::string& summary, std::vector<Parameter> values) {
    values.push_back(arg::real("cutoff").above(0));
    return Syntax(
        summary + " The scalar is their energy, the vector the force on each.", {},
        concatenated({FlatWall::keywords(values),
                      {{"pbc", {arg::yes_no().otherwise("no")}, "allow a wall along a periodic axis"},
                       {"fld", {arg::choice("flag", {"no"})}, "has no effect"}}}));
  }

  PushingWalls(const Identity& identity, const Context& context, std::vector<FlatWall> walls)
      : ExternalForce(identity, context, {true, true, true}),
        faults_(context.faults),
        walls_(std::move(walls)),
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
      const WallSums one = push_from(k);
      own_forces_[k] = one.sums.sums[ForceSums::force + walls_[k].axis];
      all.merge(one);
    }
    set_sums(all.sums);
    all.note_fault(*this, system().clock, faults_);
  }

  /// For a potential with the cutoff() and at() of a WallPotential.
  template <class Potential>
  WallSums push(const FlatWall& wall, const Potential& potential) {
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

 protected:
  [[nodiscard]] const std::vector<FlatWall>& walls() const { return walls_; }

 private:
  /// Calls push() for wall k, with its potential as it is now.
  virtual WallSums push_from(std::size_t k) = 0;

  Faults& faults_;
  std::vector<FlatWall> walls_;
  std::vector<ExactSum> own_forces_;
  std::vector<double> forces_;
};

}  // namespace mote

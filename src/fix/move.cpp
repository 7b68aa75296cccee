#include <numbers>

#include "KOKKOS/totals.h"
#include "collective/group_sums.h"
#include "method/remembered_vectors.h"
#include "method/verlet_moves.h"
#include "modify/modify.h"
#include "quantity/deck_number.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// Where the atoms are at one time, from where they began: turned about a point, and then displaced.
struct Prescription {
  DeckVector::OfAtoms displacement = {};
  DeckVector::OfAtoms velocity = {};
  Quaternion turn = {};
  Vec3 pivot = {};
  Vec3 spin = {};

  [[nodiscard]] MOTE_INLINE Vec3 place_of(int i, const Vec3& origin) const {
    return pivot + turn.rotate(origin - pivot) + displacement[i];
  }
  [[nodiscard]] MOTE_INLINE Vec3 origin_of(int i, const Vec3& place) const {
    return pivot + turn.rotate_back(place - displacement[i] - pivot);
  }
  [[nodiscard]] MOTE_INLINE Vec3 velocity_of(int i, const Vec3& origin) const {
    return velocity[i] + cross(spin, turn.rotate(origin - pivot));
  }
};

/// The motion that the arguments of fix move describe.
class PrescribedPath {
 public:
  static std::vector<Keyword> keywords() {
    const auto vector = [](const std::string& prefix, const auto& declare) {
      return std::vector<Parameter>{declare(prefix + "x"), declare(prefix + "y"), declare(prefix + "z")};
    };
    const auto or_null = [](const std::string& name) { return arg::real(name).or_word("NULL"); };
    const auto formula = [&](const std::string& name) { return or_null(name).or_variable(); };
    const auto all_of = [](std::initializer_list<std::vector<Parameter>> lists) {
      std::vector<Parameter> all;
      for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
      return all;
    };
    const Parameter period = arg::real("period");
    const std::vector<Parameter> rotation =
        all_of({vector("P", arg::real), vector("R", arg::real), {period}});
    return {{"linear", vector("V", or_null), "at a constant velocity"},
            {"wiggle", all_of({vector("A", or_null), {period}}), "by A sin(2 pi t / period)"},
            {"rotate", rotation, "about the axis R through the point P"},
            {"transrot", all_of({vector("V", arg::real), rotation}), "the same while P moves"},
            {"variable", all_of({vector("d", formula), vector("v", formula)}),
             "the displacement and the velocity"}};
  }

  static const Argument& chosen_in(const Arguments& arguments) {
    const auto is_style = [](const Argument& keyword) {
      return keyword.name != "units" && keyword.name != "update";
    };
    if (std::ranges::count_if(arguments.keywords(), is_style) != 1) {
      fail("fix move takes one of linear, wiggle, rotate, transrot and variable");
    }
    return *std::ranges::find_if(arguments.keywords(), is_style);
  }

  /// 1 for each axis whose position is given, if `first` is 0, or whose velocity is, if it is 3.
  static Vec3 given_axes(const Argument& style, int first) {
    Vec3 axes;
    for (int axis = 0; axis < 3; ++axis) {
      axes[axis] = style.word(axis + (style.name == "variable" ? first : 0)) == "NULL" ? 0 : 1;
    }
    return axes;
  }

  PrescribedPath(const Argument& style, const Vec3& unit, Quantities& quantities) {
    const bool is_flat = quantities.system().box.dimension == 2;
    if (style.name == "variable") {
      for (const std::string& word : style.words) formulas_.emplace_back(word, quantities);
      if (is_flat && !(formulas_[2].is_zero() && formulas_[5].is_zero())) refuse_third_dimension();
      return;
    }
    for (int axis = 0; axis < 3 && style.name != "rotate"; ++axis) {
      (style.name == "wiggle" ? amplitude_ : velocity_)[axis] =
          unit[axis] * to_real(style.word(axis)).value_or(0);
    }
    if (style.name != "linear") {
      const double period = style.real(style.words.size() - 1);
      if (period == 0) fail("fix move: the period must not be 0");
      frequency_ = 2 * std::numbers::pi / period;
    }
    if (style.name == "rotate" || style.name == "transrot") {
      pivot_ = times(unit, style.vector(style.words.size() - 7));
      const Vec3 axis = style.vector(style.words.size() - 4);
      if (squared(axis) == 0) fail("fix move: the axis of rotation has no length; give a direction");
      spin_ = frequency_ * (axis / norm(axis));
    }
    if (is_flat && (velocity_.z != 0 || amplitude_.z != 0 || spin_.x != 0 || spin_.y != 0)) {
      refuse_third_dimension();
    }
  }

  [[nodiscard]] bool has_formulas() const { return !formulas_.empty(); }

  void check() const {
    for (const DeckNumber& formula : formulas_) formula.check(Quantities::Shape::per_atom);
  }

  /// Formulas only have their present values. Those last until the next call.
  Prescription at(double time, GroupMask group) {
    Prescription now{.turn = Quaternion::about(time * spin_), .pivot = pivot_, .spin = spin_};
    const Vec3 displacement = time * velocity_ + std::sin(frequency_ * time) * amplitude_;
    const Vec3 velocity = velocity_ + (frequency_ * std::cos(frequency_ * time)) * amplitude_;
    for (int axis = 0; axis < 3; ++axis) {
      now.displacement.components[axis] =
          has_formulas() ? formulas_[axis].for_atoms(group) : AtomNumbers{displacement[axis]};
      now.velocity.components[axis] =
          has_formulas() ? formulas_[3 + axis].for_atoms(group) : AtomNumbers{velocity[axis]};
    }
    return now;
  }

 private:
  [[noreturn]] static void refuse_third_dimension() {
    fail("fix move: a 2d simulation has no motion along z; write 0 or NULL there, and rotate about z only");
  }

  Vec3 velocity_;
  Vec3 amplitude_;
  Vec3 pivot_;
  Vec3 spin_;
  double frequency_ = 0;
  std::vector<DeckNumber> formulas_;
};

class Move final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Moves the atoms along a path, whatever their forces. A component that is NULL follows Newton's "
        "equations. The per-atom array is where they began.",
        {},
        concatenated(
            {PrescribedPath::keywords(),
             {units_keyword(), {"update", {arg::choice("what", {"dipole"})}, "turn the dipoles too"}}}));
  }

  Move(const Identity& identity, const Arguments& arguments, const Context& context)
      : Move(identity, PrescribedPath::chosen_in(arguments), arguments, context) {}

  void begin_run() override {
    path_.check();
    if (system_.clock.timestep() != timestep_) {
      earlier_time_ = time();
      steps_ = 0;
      timestep_ = system_.clock.timestep();
    }
    // Of two that prescribe a motion, the earlier one is an integrator like any other.
    moved_by_others_ = 0;
    bool is_later = false;
    for (const auto& fix : modify_.fixes()) {
      is_later = is_later || fix.get() == this;
      const Traits& other = fix->traits();
      if (other.integrates() && other.freedoms.translation && !(is_later && other.prescribes_motion)) {
        moved_by_others_ |= fix->group();
      }
    }
    overrides_others_ = count_shared(system_, comm_, group(), moved_by_others_) > 0;
  }

  void keep(State& state) override {
    state("steps", steps_);
    state("earlier time", earlier_time_);
    state("timestep", timestep_);
  }

  void begin_motion() override {
    if (!overrides_others_) return;
    const Rows<Vec3> start = starts_.prepare(system_.particles.count());
    const Rows<const Vec3> x = system_.particles.x.view();
    const Box box = system_.box;
    for_each_in(
        system_.particles, group(), "move: starts", KOKKOS_LAMBDA(int i) { start[i] = box.wrapped(x[i]); });
  }

  void initial_integrate() override {
    if (!overrides_others_) advance();
  }
  void post_integrate() override {
    if (overrides_others_) advance();
  }

  void final_integrate() override {
    if (!traits().ignores_forces) follow_forces(0);
  }

  Rows<const double> per_atom(int column) override {
    const Rows<double> values = columns_[column].zeroed(system_.particles.count());
    const Rows<const Remembered> origin = origins_.view();
    const Unwrapped x(system_);
    for_each_in(
        system_.particles, group(), "move: origins",
        KOKKOS_LAMBDA(int i) { values[i] = origin[i].vector_or(x[i])[column]; });
    return values;
  }

  /// Gives the atoms that are new to the group the origins from which the path has led to where they are.
  void adopt_members(const Prescription& path) {
    const Rows<Remembered> origin = origins_.view();
    const Rows<Quaternion> first_orientation = rows_of(orientations_ ? &**orientations_ : nullptr);
    const Rows<const Quaternion> orientation = rows_of(system_.orientation());
    const Members is_member = Selection(group()).members(system_);
    const Unwrapped x(system_);
    const Quaternion back{path.turn.w, -path.turn.x, -path.turn.y, -path.turn.z};
    for_each(
        "move: adopt", system_.particles.count(), KOKKOS_LAMBDA(int i) {
          if (!is_member(i)) origin[i] = {};
          if (!is_member(i) || origin[i].is_set != 0) return;
          origin[i] = Remembered::of(path.origin_of(i, x[i]));
          if (first_orientation.size() > 0) first_orientation[i] = back * orientation[i];
        });
  }

  /// Along the axes for which nothing is given: half a kick, then a drift for this time.
  void follow_forces(double time) {
    const VerletMoves moves(system_);
    const Rows<Vec3> v = system_.particles.v.view();
    const Rows<const Vec3> f = system_.particles.f.view();
    const Rows<const GroupMask> groups = system_.particles.groups.view();
    const GroupMask others = moved_by_others_;
    const Vec3 axes = free_axes(placed_axes_, driven_axes_);
    for_each_in(
        system_.particles, group(), "move: free axes", KOKKOS_LAMBDA(int i) {
          if ((groups[i] & others) != 0) return;
          v[i] += moves.half_kick_of(i, times(axes, f[i]));
          moves.drift(i, time * axes);
        });
  }

  void place(const Prescription& path) {
    const Rows<const Remembered> origin = origins_.view();
    const Rows<const Vec3> start = overrides_others_ ? starts_.view() : Rows<Vec3>();
    const Rows<Vec3> x = system_.particles.x.view();
    const Rows<Vec3> v = system_.particles.v.view();
    const Box box = system_.box;
    const Vec3 placed = placed_axes_;
    const Vec3 driven = driven_axes_;
    const double dt = timestep_;
    for_each_in(
        system_.particles, group(), "move", KOKKOS_LAMBDA(int i) {
          const Vec3 velocity = path.velocity_of(i, origin[i].vector());
          const Vec3 on_path = path.place_of(i, origin[i].vector());
          const Vec3 drifted = (start.size() > 0 ? start[i] : box.wrapped(x[i])) + dt * velocity;
          Vec3 target;
          for (int axis = 0; axis < 3; ++axis) target[axis] = (placed[axis] != 0 ? on_path : drifted)[axis];
          target = box.image_near(target, x[i]);
          for (int axis = 0; axis < 3; ++axis) {
            if (placed[axis] + driven[axis] != 0) x[i][axis] = target[axis];
            if (driven[axis] != 0) v[i][axis] = velocity[axis];
          }
        });
  }

  void turn(const Prescription& path) {
    const Rotors atoms(system_);
    const Rows<const Quaternion> first_orientation = rows_of(orientations_ ? &**orientations_ : nullptr);
    const Quaternion in_one_step = Quaternion::about(timestep_ * path.spin);
    const bool turns_dipoles = turns_dipoles_;
    for_each_in(
        system_.particles, group(), "move: turn", KOKKOS_LAMBDA(int i) {
          if (turns_dipoles) atoms.dipole[i] = in_one_step.rotate(atoms.dipole[i]);
          if (atoms.omega.size() > 0 && atoms.radius[i] > 0) atoms.omega[i] = path.spin;
          if (!atoms.are_ellipsoids() || !atoms.has_size(i)) return;
          atoms.orientation[i] = path.turn * first_orientation[i];
          atoms.angular_momentum[i] = atoms.orientation[i].scale_along_axes(atoms.moments(i), path.spin);
        });
  }

  [[nodiscard]] bool has_origins() const {
    const Rows<const Remembered> origin = origins_.view();
    const auto look = KOKKOS_LAMBDA(int i, Any& found) { found.merge({origin[i].is_set != 0}); };
    return comm_.merged(reduce<Any>("move: look for origins", system_.particles.count(), look)).value;
  }

 private:
  Move(const Identity& identity, const Argument& style, const Arguments& arguments, const Context& context)
      : Fix(identity, traits_for(style, context.system)),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify),
        path_(style, system_.distance_unit(arguments["units"].word()), context.quantities),
        placed_axes_(PrescribedPath::given_axes(style, 0)),
        driven_axes_(PrescribedPath::given_axes(style, 3)),
        turns_dipoles_(arguments.given("update")),
        origins_(system_.particles, identity, "position"),
        timestep_(system_.clock.timestep()) {
    if (turns_dipoles_) require_rotors(system_, Rotor::dipole, "fix move update");
    if (traits().freedoms.rotation && system_.orientation()) {
      orientations_.emplace(system_.particles, identity.field_name("orientation at the start"));
    }
    if (!has_origins()) adopt_members({});
    set_offer({.atom_columns = 3});
  }

  static Vec3 free_axes(const Vec3& placed, const Vec3& driven) {
    return times(Vec3{1, 1, 1} - placed, Vec3{1, 1, 1} - driven);
  }

  static Traits traits_for(const Argument& style, const System& system) {
    const Vec3 free = free_axes(PrescribedPath::given_axes(style, 0), PrescribedPath::given_axes(style, 3));
    return {
        .hooks = {Hook::begin_motion, Hook::initial_integrate, Hook::post_integrate, Hook::final_integrate},
        .role = Role::integrator,
        .freedoms = {.rotation = style.name == "rotate" || style.name == "transrot"},
        .ignores_forces = dot(free, system.box.axes()) == 0,
        .prescribes_motion = true};
  }

  /// It counts the fix's own steps, so neither reset_timestep nor a minimization makes the atoms jump.
  [[nodiscard]] double time() const { return earlier_time_ + static_cast<double>(steps_) * timestep_; }

  void advance() {
    ++steps_;
    const Prescription now = path_.at(time(), group());
    adopt_members(path_.has_formulas() ? now : path_.at(time() - timestep_, group()));
    if (!traits().ignores_forces) follow_forces(timestep_);
    place(now);
    if (traits().freedoms.rotation && system_.style.rotates()) turn(now);
  }

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  PrescribedPath path_;
  Vec3 placed_axes_;
  Vec3 driven_axes_;
  bool turns_dipoles_;

  RememberedVectors origins_;
  std::optional<ScopedField<Quaternion>> orientations_;
  Step steps_ = 0;  // since the timestep has last changed
  double earlier_time_ = 0;
  double timestep_;

  GroupMask moved_by_others_ = 0;
  bool overrides_others_ = false;  // if so, it acts after them
  Buffer<Vec3> starts_;
  std::array<Buffer<double>, 3> columns_;
};

const bool move_registered = register_fix<Move>("move");

}  // namespace
}  // namespace mote

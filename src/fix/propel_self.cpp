#include "method/external_force.h"
#include "method/rotating_atoms.h"

namespace mote {
namespace {

struct Propulsion {
  Rotors atoms;
  Rows<const Vec3> v;
  Vec3 strength;
  Vec3 axis;
  bool follows_dipole;
  bool follows_axis;

  MOTE_INLINE Vec3 operator[](int i) const {
    if (follows_dipole) return times(strength, atoms.dipole[i]);
    if (follows_axis) return times(strength, atoms.in_box_axes(i, axis));
    return squared(v[i]) > 0 ? times(strength, v[i] / norm(v[i])) : Vec3{};
  }
};

class PropelSelf final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Pushes each atom along its dipole, its velocity, or an axis of its own.",
        {arg::choice("mode", {"dipole", "velocity", "quat"}), arg::real("magnitude")},
        {{"qvector",
          {arg::real("x").otherwise("1"), arg::real("y").otherwise("0"), arg::real("z").otherwise("0")},
          "for quat: the direction, in the ellipsoid's axes"}});
  }

  PropelSelf(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.virial = true},
                      {.hooks = {Hook::post_force},
                       .can_be_previewed = true,
                       .needs_inertia = arguments["mode"].is("velocity")}),
        follows_dipole_(arguments["mode"].is("dipole")),
        follows_axis_(arguments["mode"].is("quat")),
        magnitude_(arguments["magnitude"].real()),
        axis_(arguments["qvector"].vector()) {
    if (follows_dipole_) require_rotors(system(), Rotor::dipole, "fix propel/self dipole");
    if (follows_axis_) require_rotors(system(), Rotor::ellipsoid, "fix propel/self quat");
    if (arguments.given("qvector") && !follows_axis_)
      fail("fix propel/self: qvector goes with quat; remove it");
    if (squared(axis_) == 0) fail("fix propel/self: qvector has no length; give a direction");
    axis_ = axis_ / norm(axis_);
    if (follows_dipole_ || follows_axis_) modify({"virial", {"yes"}});
  }

  void begin_run() override {
    if (follows_axis_) require_sizes(system(), comm(), identity());
  }

  void post_force() override {
    const Propulsion push = propulsion();
    const Rows<Vec3> f = system().particles.f.view();
    for_each_in(system().particles, group(), "propel/self", KOKKOS_LAMBDA(int i) { f[i] += push[i]; });
    if (!follows_dipole_ && !follows_axis_ && contributes_virial()) set_sums(own_virial());
  }

  /// Dipoles and axes stay as they are for the rest of a step, so their virial can wait until it is asked
  /// for.
  [[nodiscard]] ForceSums totals() const override {
    return follows_dipole_ || follows_axis_ ? comm().merged(own_virial()) : ExternalForce::totals();
  }

  [[nodiscard]] ForceSums own_virial() const {
    const Propulsion push = propulsion();
    const Unwrapped x(system());
    return reduce_in<ForceSums>(
        system(), group(), "swim pressure",
        KOKKOS_LAMBDA(int i, ForceSums& sums) { sums.add_virial(x[i], push[i]); });
  }

 private:
  [[nodiscard]] Propulsion propulsion() const {
    return {Rotors(system()),
            system().particles.v.view(),
            magnitude_ * system().box.axes(),
            axis_,
            follows_dipole_,
            follows_axis_};
  }

  bool follows_dipole_;
  bool follows_axis_;
  double magnitude_;
  Vec3 axis_;
};

const bool propel_self_registered = register_fix<PropelSelf>("propel/self");

}  // namespace
}  // namespace mote

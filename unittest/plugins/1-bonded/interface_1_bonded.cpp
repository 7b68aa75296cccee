// Written for the bonded styles and commands of plugin interface 1: every later mote must build and run it.
#include <mote/bonded.h>
#include <mote/command.h>

#include <numbers>

namespace mote {
namespace {

struct OneStiffness {
  template <class Real>
  struct Parameters {
    Real stiffness;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"]}; }
};

/// E = K r^4
struct QuarticBond : OneStiffness {
  static Syntax coefficients() { return Syntax("A quartic spring.", {arg::real("K")}); }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return {p.stiffness * r2 * r2, -4.0 * p.stiffness * r2};
  }
};

/// E = K cos^2 theta
struct SquareAngle : OneStiffness {
  static Syntax coefficients() { return Syntax("Prefers right angles.", {arg::real("K")}); }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    return {p.stiffness * cosine * cosine, 2.0 * p.stiffness * cosine};
  }
};

/// E = K [1 + cos(phi - phi0)]
struct ShiftedTorsion {
  static Syntax coefficients() {
    return Syntax("One cosine.", {arg::real("K"), arg::integer("phi0").means("in degrees")});
  }

  template <class Real>
  struct Parameters {
    Real height;
    Real of_cosine;
    Real of_sine;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double phase = c["phi0"] * std::numbers::pi / 180;
    return {c["K"], c["K"] * cos(phase), c["K"] * sin(phase)};
  }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    return {p.height + p.of_cosine * cosine + p.of_sine * sine, p.of_sine * cosine - p.of_cosine * sine};
  }
};

struct Squeeze {
  static Syntax syntax() {
    return Syntax("Scales the x of a group's atoms.", {arg::word("group"), arg::real("factor").above(0)});
  }

  static void run(const Arguments& arguments, const Context& context) {
    Particles& atoms = context.system.particles;
    const Rows<Vec3> x = atoms.x.view();
    const double factor = arguments["factor"].real();
    for_each_in(
        atoms, context.system.groups.find(arguments["group"].word()).bit, "squeeze",
        KOKKOS_LAMBDA(int i) { x[i].x *= factor; });
  }
};

struct Census {
  static constexpr bool only_reads = true;
  static constexpr bool works_without_box = true;
  static Syntax syntax() { return Syntax("Logs the number of atoms."); }

  static void run(const Arguments& /*arguments*/, const Context& context) {
    context.log.line("There are {} atoms", context.system.total_atoms);
  }
};

const bool all_registered = register_bond<QuarticBond>("fourth") && register_angle<SquareAngle>("square") &&
                            register_dihedral<ShiftedTorsion>("shifted") &&
                            register_improper<ShiftedTorsion>("shifted") &&
                            register_command<Squeeze>("squeeze") && register_command<Census>("census");

}  // namespace
}  // namespace mote

#include "potential/link_angles.h"
#include "potential/type_link_style.h"

namespace mote {
namespace {

struct DipoleRestraint {
  double stiffness;
  double rest_cosine;
};

/// The dipole is on the first atom, and the second gives it a direction. The third takes no part.
struct DipoleAngleKernel {
  static constexpr int all_atoms = -1;

  ForcePass pass;
  Rows<const DipoleRestraint> restraints;
  CoveredTypes covered;
  Rows<const Tuple<3>> tuples;
  Rows<const int> first_of_atom;

  MOTE_INLINE void act(const Tuple<3>& tuple, int receiver, BondedOutcome& outcome) const {
    if (!covered.has(tuple.type)) return;
    const int carrier = tuple.atoms[0];
    const int reference = tuple.atoms[1];
    const Triple<double> arm = to_triple(pass.x[reference] - pass.x[carrier]);
    const Triple<double> dipole = to_triple(pass.dipole[carrier]);
    const double lengths = sqrt(dot(arm, arm)) * sqrt(dot(dipole, dipole));
    const double inverse = only_if(lengths > 0, 1 / lengths);
    const DipoleRestraint& restraint = restraints[tuple.type];
    const double excess = dot(arm, dipole) * inverse - restraint.rest_cosine;
    const Triple<double> torque = (2 * restraint.stiffness * excess * inverse) * cross(arm, dipole);
    const Triple<double> force = only_if(lengths > 0, 1 / dot(arm, arm)) * cross(arm, torque);

    // The force is normal to the arm, so it adds nothing to the pressure; as in LAMMPS, no virial is tallied.
    const auto tallied = Interaction<double>::of({0, 0, 0}, force, restraint.stiffness * excess * excess);
    const auto receives = [&](int atom) { return receiver == all_atoms || receiver == atom; };
    for (const int atom : tuple.atoms) {
      if (pass.tallies_atoms() && receives(atom)) pass.atom_tallies[atom].add(tallied.share(1.0 / 3));
    }
    if (receives(carrier)) {
      pass.torque.sums[carrier] += to_vec(pass.torque.admit(carrier, torque));
      pass.f.sums[carrier] += to_vec(pass.f.admit(carrier, -1.0 * force));
    }
    if (!receives(reference)) return;
    pass.f.sums[reference] += to_vec(pass.f.admit(reference, force));
    if (!pass.tallies) return;
    PartialTally<double> partial(pass.tally_quanta);
    partial.add<false>(tallied);
    partial.move_to(outcome.tally);
  }

  MOTE_INLINE void operator()(int i, BondedOutcome& outcome) const {
    for (int k = first_of_atom[i]; k < first_of_atom[i + 1]; ++k) act(tuples[k], i, outcome);
  }
};

class DipoleAngles final : public TypeLinkStyle {
 public:
  explicit DipoleAngles(const StyleOrigin& origin) : TypeLinkStyle(Typed::angle, origin) {}

  static ForceStyle<BondedStyle> style() {
    return {Syntax("The energy K (cos gamma - cos gamma0)^2, for the angle between the first atom's dipole "
                   "and the way to the second atom."),
            Syntax("", {arg::real("K"), arg::real("gamma0").means("in degrees")}),
            [](const StyleOrigin& origin) { return std::make_unique<DipoleAngles>(origin); }};
  }

  [[nodiscard]] bool turns_dipoles() const override { return true; }

  void prepare(const LinkSetting& setting) override {
    std::vector<DipoleRestraint> restraints(setting.types + 1);
    for (const auto& [type, c] : complete_coefficients(setting))
      restraints[type] = {c["K"], cos(c["gamma0"] * degree)};
    restraints_.assign(restraints);
  }

  [[nodiscard]] BondedOutcome add_forces(const ForcePass& pass, const LinkList& list) const override {
    const BondedList<3>& angles = list.of_size<3>();
    const DipoleAngleKernel kernel{pass, restraints_.view(), covered(), angles.tuples().view(),
                                   angles.first_of_atom()};
    if (angles.driver() == Driver::full) return reduce<BondedOutcome>("dipole angles", pass.owned, kernel);
    // One thread, since an angle adds to rows other than its keeper's.
    BondedOutcome outcome;
    for (std::size_t k = 0; k < angles.tuples().size(); ++k) {
      kernel.act(kernel.tuples[k], DipoleAngleKernel::all_atoms, outcome);
    }
    return outcome;
  }

  void probe(const Rows<LinkProbe>& /*links*/) const override {
    fail(
        "the energy of angle_style dipole depends on more than the atoms' places, so single angles cannot be "
        "asked for; use compute pe/atom");
  }

 private:
  Buffer<DipoleRestraint> restraints_;
};

Registry<ForceStyle<BondedStyle>>& angle_styles() { return bonded_styles(Typed::angle); }

const bool angle_dipole_registered = angle_styles().add("dipole", DipoleAngles::style());

}  // namespace
}  // namespace mote

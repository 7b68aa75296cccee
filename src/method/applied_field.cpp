#include "method/applied_field.h"

#include "method/external_force.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// The force on an atom is the field, times its charge if `is_electric`.
template <bool is_electric>
class AppliedField final : public ExternalForce {
 public:
  static Syntax syntax(std::string summary) {
    std::vector<Keyword> keywords{
        region_keyword(),
        {"energy", {arg::word("v_name")}, "each atom's energy, where the field is a variable"}};
    if (!is_electric) keywords.push_back(every_keyword());
    const auto component = [](char axis) { return number_or_variable(fmt::format("{}{}", prefix, axis)); };
    return Syntax(std::move(summary), {component('x'), component('y'), component('z')}, keywords);
  }

  AppliedField(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {true, true, true}),
        selection_(selection_of(identity, arguments, context.system)),
        field_(arguments, prefix, context.quantities),
        energy_(arguments.given("energy") ? arguments["energy"].word() : "NULL", context.quantities),
        every_(is_electric ? 1 : arguments["every"].integer()) {
    require_plane(field_[2]);
    if (is_electric) static_cast<void>(system().required_charge());
    if (arguments.given("energy") && (!energy_.is_variable() || !field_.is_variable())) {
      fail(
          "fix {}: energy names a variable, and goes with a field that is one; a constant field has its own "
          "energy",
          identity.style);
    }
  }

  void begin_run() override {
    selection_.check(system());
    field_.check(Quantities::Shape::per_atom);
    energy_.check(Quantities::Shape::per_atom);
    for (int axis = 0; axis < 3 && is_electric && system().style.dipole; ++axis) {
      if (!field_[axis].varies_by_atom()) continue;
      fail("fix {}: the force of an uneven field on dipoles is unknown; use variables of style equal", id());
    }
    if (counts_energy() && field_.is_variable() && energy_.is_null()) {
      fail("fix {} has a variable field, whose energy is unknown; add the keyword energy", id());
    }
  }

  [[nodiscard]] std::string force_arguments() const override {
    return Fix::force_arguments() + (system().clock.step() % every_ != 0 ? " idle" : "");
  }

  void post_force() override {
    if (system().clock.step() % every_ != 0) return;
    const DeckVector::OfAtoms field = field_.for_atoms(group());
    const AtomNumbers energy = energy_.for_atoms(group());
    const bool is_uniform = !field_.is_variable();
    const bool has_virial = contributes_virial();
    const double to_force = system().units.force_per_qe;
    const Rows<const double> charge = is_electric ? system().charge()->view() : Rows<double>();
    const Rows<Vec3> f = system().particles.f.view();
    const Unwrapped x(system());
    const Rotors atoms(system());
    act_on(
        selection_, KOKKOS_LAMBDA(int i, ForceSums& sums) {
          const Vec3 added = is_electric ? (to_force * charge[i]) * field[i] : field[i];
          sums.add_force(is_electric ? added
                                     : f[i]);  // as in LAMMPS, addforce reports the force before it acted
          sums.add_energy(is_uniform ? -dot(added, x[i]) : energy[i]);
          if (is_electric && atoms.dipole.size() > 0) {
            atoms.torque[i] += atoms.free_part(i, to_force * cross(atoms.dipole[i], field[i]));
            if (is_uniform) sums.add_energy(-to_force * dot(atoms.dipole[i], field[i]));
          }
          if (has_virial) sums.add_virial(x[i], added);
          f[i] += added;
        });
  }

 private:
  static constexpr std::string_view prefix = is_electric ? "e" : "f";

  Selection selection_;
  DeckVector field_;
  DeckNumber energy_;
  Step every_;
};

}  // namespace

Style<Fix> applied_field_style(std::string summary, FieldKind kind) {
  if (kind == FieldKind::electric) {
    return Style<Fix>::variant_of<AppliedField<true>>(AppliedField<true>::syntax(std::move(summary)));
  }
  return Style<Fix>::variant_of<AppliedField<false>>(AppliedField<false>::syntax(std::move(summary)));
}

}  // namespace mote

#include "method/applied_torque.h"

#include "method/external_force.h"
#include "method/rotating_atoms.h"

namespace mote {
namespace {

class AtomTorque final : public ExternalForce {
 public:
  static Syntax syntax(std::string summary, bool replaces) {
    const auto component = [&](const char* name) {
      return replaces ? number_or_variable(name).or_word("NULL") : number_or_variable(name);
    };
    std::vector<Keyword> keywords{region_keyword()};
    if (!replaces) keywords.push_back(every_keyword());
    return Syntax(std::move(summary), {component("tx"), component("ty"), component("tz")}, keywords);
  }

  AtomTorque(const Identity& identity, const Arguments& arguments, const Context& context, bool replaces)
      : ExternalForce(identity, context, {.force = true}),
        selection_(selection_of(identity, arguments, context.system)),
        torque_(arguments, "t", context.quantities),
        every_(replaces ? 1 : arguments["every"].integer()),
        replaces_(replaces) {
    require_rotors(system(), Rotor::any, "fix " + identity.style);
    require_torque_about_z(system(), identity, torque_);
  }

  void begin_run() override {
    selection_.check(system());
    torque_.check(Quantities::Shape::per_atom);
  }

  void post_force() override {
    if (system().clock.step() % every_ != 0) return;
    const DeckVector::OfAtoms values = torque_.for_atoms(group());
    const Vec3 kept = Vec3{1, 1, 1} - (replaces_ ? torque_.given_axes() : Vec3{});
    const Rows<Vec3> torque = system().torque()->view();
    act_on(
        selection_, KOKKOS_LAMBDA(int i, ForceSums& sums) {
          sums.add_force(torque[i]);
          torque[i] = times(kept, torque[i]) + values[i];
        });
  }

 private:
  Selection selection_;
  DeckVector torque_;
  Step every_;
  bool replaces_;
};

}  // namespace

Style<Fix> atom_torque_style(std::string summary, TorqueAction action) {
  const bool replaces = action == TorqueAction::replace;
  return Style<Fix>::variant_of<AtomTorque>(AtomTorque::syntax(std::move(summary), replaces), replaces);
}

void require_torque_about_z(const System& system, const Identity& fix, const DeckVector& torque) {
  if (system.box.dimension == 2 && !(torque[0].is_zero() && torque[1].is_zero())) {
    fail("fix {}: a 2d simulation turns only about z; set the other two components to 0", fix.style);
  }
}

}  // namespace mote

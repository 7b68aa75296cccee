#include "collective/group_sums.h"
#include "method/constraint_partners.h"
#include "method/piston.h"
#include "method/verlet_moves.h"
#include "quantity/deck_number.h"
#include "system/group_noise.h"

namespace mote {
namespace {

Traits langevin_piston_traits(const Arguments& arguments, int dimension) {
  for (const char* needed : {"piston", "gamma0", "gammav"}) {
    if (!arguments.given(needed)) {
      fail("fix npt/langevin needs the keywords piston, gamma0 and gammav; add {}", needed);
    }
  }
  Traits traits{
      .hooks = {Hook::begin_motion, Hook::initial_integrate, Hook::final_integrate, Hook::finish_motion},
      .role = arguments["gamma0"].real() > 0 ? Role::thermostatted_integrator : Role::integrator};
  const std::string axes =
      arguments.given("direction") ? arguments["direction"].word() : (dimension == 3 ? "xyz" : "xy");
  if (axes.empty() || axes.find_first_not_of("xyz") != std::string::npos) {
    fail("fix npt/langevin: direction takes some of the letters xyz, not '{}'", axes);
  }
  for (const char axis : axes) traits.edges[axis - 'x'] = true;
  return traits;
}

/// Friction and noise act on the atoms and on the piston in the middle of each step, as one exact
/// Ornstein-Uhlenbeck step.
class NptLangevin final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Moves the atoms and the box at a temperature and a pressure, with friction and noise on the atoms "
        "and on a piston.",
        {TargetTemperature::start_parameter(), TargetTemperature::stop_parameter(), arg::real("Pstart"),
         arg::real("Pstop"), arg::integer("seed").above(0)},
        {{"piston", {arg::real("W").above(0)}, "needed: its mass"},
         {"gamma0", {arg::real("G").at_least(0)}, "needed: the friction of the atoms"},
         {"gammav", {arg::real("GV").at_least(0)}, "needed: that of the piston"},
         {"barostat", {arg::choice("scheme", {"andersen", "mtk"}).otherwise("andersen")}},
         {"direction", {arg::word("axes")}, "some of xyz, which scale together; by default all"}});
  }

  NptLangevin(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, langevin_piston_traits(arguments, context.system.box.dimension)),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify),
        piston_(*this, context),
        target_(arguments, context.quantities),
        pressure_start_(arguments["Pstart"].real()),
        pressure_stop_(arguments["Pstop"].real()),
        inertia_(arguments["piston"].real() * system_.units.energy_per_mv2),
        piston_rate_(arguments["gammav"].real() / arguments["piston"].real()),
        friction_(arguments["gamma0"].real()),
        is_mtk_(arguments["barostat"].is("mtk")),
        noise_(arguments["seed"].integer(), Purpose::piston, identity.id) {
    for (int axis = 0; axis < 3; ++axis) moves_[axis] = traits().edges[axis] ? 1 : 0;
  }

  bool modify(const Argument& keyword) override { return keyword.name == "press" && piston_.modify(keyword); }

  void begin_run() override {
    target_.check();
    piston_.begin_run();
    inertial_ = piston_.inertial_atoms();
    holders_.clear();
    for (const auto& fix : modify_.fixes()) {
      if (auto* const holder = dynamic_cast<DistanceHolder*>(fix.get())) holders_.push_back(holder);
    }
    pushes_on_site_ =
        is_mtk_ || piston_.is_beside_force_bath() ||
        count_outside(system_, comm_, modify_.groups_of(&Traits::moves_by_inertia), group()) > 0;
  }

  void keep(State& state) override {
    state.same("barostats", is_mtk_);
    state.same("directions", traits().edges);
    state("momentum", momentum_);
    piston_.keep(state);
  }

  [[nodiscard]] bool encloses_others() const override { return true; }

  void begin_motion() override {
    piston_.secure_virial();
    if (is_mtk_) damp_velocities();
    if (pushes_on_site_) push_piston();
  }

  void initial_integrate() override {
    if (is_mtk_) {
      half_kick(system_, group());
      piston_.dilate(stretch_by(std::exp(half_step() * momentum_ / inertia_)), Groups::all);
      drift(system_, group(), half_step() * Vec3{1, 1, 1});
      thermostat();
      drift(system_, group(), half_step() * Vec3{1, 1, 1});
      piston_.dilate(stretch_by(std::exp(half_step() * momentum_ / inertia_)), Groups::all);
      return;
    }
    half_kick(system_, group());
    if (!pushes_on_site_) push_piston();
    const double first = andersen_stretch();
    drift(system_, group(), half_step() * stretch_by(1 / (first * first)));
    expand(first);
    thermostat();
    drift(system_, group(), half_step() * Vec3{1, 1, 1});
    expand(andersen_stretch());
  }

  void final_integrate() override {
    if (!pushes_on_site_) push_piston();
    half_kick(system_, group());
  }

  void finish_motion() override {
    if (pushes_on_site_) push_piston();
    if (is_mtk_) damp_velocities();
  }

  [[nodiscard]] std::string target() const override { return target_.text(); }

  void scale_velocities(const Vec3& factors) {
    const Rows<Vec3> v = system_.particles.v.view();
    for_each_in(
        system_.particles, inertial_, "piston: scale velocities",
        KOKKOS_LAMBDA(int i) { v[i] = times(factors, v[i]); });
  }

  void thermostat() {
    const Noise noise = noise_.at(system_.clock.noise_tick());
    const double dt = system_.clock.timestep();
    const double kt = system_.units.boltzmann * target_.value();
    const double kept = std::exp(-piston_rate_ * dt);
    momentum_ = kept * momentum_ +
                sqrt(kt * inertia_ * (1 - kept * kept)) * drawn_for(0, noise, NoiseShape::gaussian).x;
    if (friction_ == 0) return;

    Particles& atoms = system_.particles;
    const Rows<Vec3> v = atoms.v.view();
    const Rows<const double> mass = atoms.mass.view();
    const FreeAxes free = system_.free_axes();
    const double spread = sqrt(kt / system_.units.energy_per_mv2);
    const double damping = friction_ * dt;
    const Rows<Vec3> before = old_velocities_.prepare(holders_.empty() ? 0 : atoms.count());
    copy_rows({reinterpret_cast<char*>(before.data()), sizeof(Vec3)}, atoms.v.raw(), sizeof(Vec3),
              static_cast<int>(before.size()));
    for_each_with_noise_in(
        atoms, group(), "piston: bath", noise, NoiseShape::gaussian, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          const double lost = -::expm1(-damping / mass[i]);
          v[i] = (1 - lost) * v[i] + sqrt(lost * (2 - lost) / mass[i]) * times(spread * free.along(i), drawn);
        });
    for (DistanceHolder* holder : holders_) holder->restrict_change(before);
  }

 private:
  [[nodiscard]] double twice_kinetic() const {
    return 2 * GroupBody(system_, comm_, inertial_).kinetic_energy();
  }
  [[nodiscard]] double half_step() const { return 0.5 * system_.clock.timestep(); }
  [[nodiscard]] double edges() const { return squared(moves_); }

  [[nodiscard]] Vec3 stretch_by(double factor) const {
    return {moves_.x != 0 ? factor : 1, moves_.y != 0 ? factor : 1, moves_.z != 0 ? factor : 1};
  }

  /// d / Nf
  [[nodiscard]] double edges_per_freedom() const {
    const GroupMask sites = system_.sites();
    const std::int64_t atoms = sites == 0 ? GroupBody(system_, comm_, inertial_).count()
                                          : count_outside(system_, comm_, inertial_, sites);
    return edges() / std::max(static_cast<double>(system_.box.dimension * atoms), 1.0);
  }

  void push_piston() {
    ++system_.revision;
    const double present = dot(moves_, diagonal_of(piston_.pressure().vector())) / edges();
    const double excess =
        (present - system_.clock.ramp(pressure_start_, pressure_stop_)) / system_.units.pressure_per_e_v;
    momentum_ +=
        half_step() *
        (is_mtk_ ? edges() * system_.box.volume() * excess + edges_per_freedom() * twice_kinetic() : excess);
  }

  // The term in d / Nf acts along all axes, since the piston feels the kinetic energy of all.
  void damp_velocities() {
    const double strain = half_step() * momentum_ / inertia_;
    scale_velocities(std::exp(-edges_per_freedom() * strain) * stretch_by(std::exp(-strain)));
  }

  /// 0 if the piston would pass through the box.
  [[nodiscard]] double andersen_stretch() const {
    return std::pow(std::max(1 + half_step() * momentum_ / (inertia_ * system_.box.volume()), 0.0),
                    1 / edges());
  }

  void expand(double stretch) {
    piston_.dilate(stretch_by(stretch), Groups::all);
    scale_velocities(stretch_by(1 / stretch));
  }

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  Piston piston_;
  TargetTemperature target_;
  double pressure_start_;
  double pressure_stop_;
  double inertia_;  // in energy units
  double piston_rate_;
  double friction_;
  bool is_mtk_;
  bool pushes_on_site_ = false;  // with the velocities of whole steps
  GroupMask inertial_ = 0;  // all atoms that press on the piston must feel its motion, whatever moves them
  std::vector<DistanceHolder*> holders_;
  Buffer<Vec3> old_velocities_;
  NoiseStream noise_;
  Vec3 moves_;
  double momentum_ = 0;
};

const bool npt_langevin_registered = register_fix<NptLangevin>("npt/langevin");

}  // namespace
}  // namespace mote

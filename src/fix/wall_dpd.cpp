#include "KOKKOS/noise_loop.h"
#include "KOKKOS/totals.h"
#include "method/external_force.h"
#include "system/region_surface.h"

namespace mote {
namespace {

class WallDpd final : public ExternalForce {
 public:
  static Syntax syntax() {
    const auto speed = [](const char* name) { return number_or_variable(name).otherwise("0"); };
    return Syntax(
        "Adds DPD's friction and noise between each atom and the nearest point of a region's surface. The "
        "vector "
        "is the force on the wall.",
        {arg::word("region-ID"), arg::real("T").at_least(0).or_variable(),
         arg::real("gamma").at_least(0).means("along the normal, a force per velocity"),
         arg::real("cutoff").above(0), arg::integer("seed").above(0)},
        {{"velocity",
          {speed("vx"), speed("vy"), speed("vz")},
          "of the surface, beyond that of a moving region"},
         {"gamma_t", {arg::real("GT").at_least(0)}, "across the normal; by default gamma"}});
  }

  WallDpd(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.force = true},
                      {.hooks = {Hook::post_force}, .role = Role::thermostat, .is_boundary = true}),
        region_(arguments["region-ID"].word()),
        target_(arguments["T"].word(), context.quantities),
        normal_friction_(arguments["gamma"].real()),
        tangential_friction_(arguments[arguments.given("gamma_t") ? "gamma_t" : "gamma"].real()),
        cutoff_(arguments["cutoff"].real()),
        noise_(arguments["seed"].integer(), Purpose::dpd_wall, identity.id) {
    static_cast<void>(system().regions.definition(region_));
    for (const std::string& word : arguments["velocity"].words)
      velocity_.emplace_back(word, context.quantities);
    if (system().box.dimension == 2 && !velocity_[2].is_zero()) {
      fail("fix wall/dpd: a 2d simulation has no motion along z; set vz to 0");
    }
  }

  void begin_run() override {
    if (!system().regions.definition(region_).varies()) present_ = earlier_ = {};
    target_.check();
    for (const DeckNumber& component : velocity_) component.check(Quantities::Shape::scalar);
    require_stable_friction();
  }

  void keep(State& state) override {
    ExternalForce::keep(state);
    if (state.loads() ? !state.has("present shapes") : present_.empty()) return;
    state("present shapes", present_);
    state("earlier shapes", earlier_);
    state.require(earlier_.size() == present_.size(), "earlier shapes");
  }

  void post_force() override {
    const bool moves = system().regions.definition(region_).varies();
    if (moves) follow_region();
    const Rows<const RegionTerm> terms =
        moves ? present_on_device_.assign(present_) : system().regions.view(region_);
    const Rows<const RegionTerm> earlier = moves ? earlier_on_device_.assign(earlier_) : terms;
    const double dt = system().clock.timestep();
    const Vec3 sliding{velocity_[0].value(), velocity_[1].value(), velocity_[2].value()};
    const double kick = sqrt(2 * system().units.boltzmann * target_.value() / dt);
    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> x = atoms.x.view();
    const Rows<const Vec3> v = atoms.v.view();
    const Rows<const AtomId> id = atoms.id.view();
    const Box box = system().box;
    const RegionSurface surface{terms.data(), static_cast<int>(terms.size()), box.dimension};
    const Noise noise = noise_.at(system().clock.noise_tick());
    const double cutoff = cutoff_;
    const double root_normal = sqrt(normal_friction_);
    const double root_tangential = sqrt(tangential_friction_);
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          const Vec3 place = box.wrapped(x[i]);
          Vec3 nearest{cutoff, 0, 0};
          int shape = 0;
          surface.for_each_contact(place, cutoff, [&](const Vec3& from_wall, int term) {
            if (squared(from_wall) >= squared(nearest)) return;
            nearest = from_wall;
            shape = term;
          });
          const double distance = norm(nearest);
          if (distance >= cutoff) return;
          const Vec3 point = place - nearest;
          const Vec3 travel = moves ? point - surface.earlier_place(point, shape, earlier[shape]) : Vec3{};
          const Vec3 wall_velocity = sliding + times(box.axes(), travel) / dt;
          const Vec3 drawn = kick * times(box.axes(), drawn_for(id[i], noise, NoiseShape::gaussian));
          const auto bath_force = [&](double root_friction) {
            const double weighted = root_friction * (1 - distance / cutoff);
            return weighted * (drawn - weighted * (v[i] - wall_velocity));
          };
          const Vec3 normal = distance > 0 ? nearest / distance : Vec3{};
          const Vec3 across = bath_force(root_tangential);
          const Vec3 force = across + dot(bath_force(root_normal) - across, normal) * normal;
          f[i] += force;
          sums.add_force(-1 * force);
        });
  }

  [[nodiscard]] std::string target() const override { return target_.text(); }

  void require_stable_friction() {
    const Rows<const double> mass = system().particles.mass.view();
    const Rows<const AtomId> atom_id = system().particles.id.view();
    const Rows<const GroupMask> groups = system().particles.groups.view();
    const GroupMask sites = system().sites();
    const double lightest = 0.5 * std::max(normal_friction_, tangential_friction_) *
                            system().clock.timestep() * system().units.velocity_per_ft_m();
    const auto check = KOKKOS_LAMBDA(int i, FirstAtom& light) {
      light.merge({mass[i] > lightest || (groups[i] & sites) != 0 ? 0 : atom_id[i]});
    };
    const FirstAtom light = comm().merged(reduce_in<FirstAtom>(system(), group(), "check wall/dpd", check));
    if (light.exists()) {
      fail("fix {} gives atom {} a friction that is unstable; keep gamma * timestep / mass well below 2",
           id(), light.id);
    }
  }

 private:
  /// A surface has the velocity of its last step, like the atoms. A jump between runs gives it none.
  void follow_region() {
    const std::span<const RegionTerm> now = system().regions.find(region_).terms();
    if (system().clock.step() != system().clock.run.first && present_.size() == now.size()) {
      earlier_ = present_;
    } else if (!std::ranges::equal(now, present_, {}, &RegionTerm::text, &RegionTerm::text)) {
      earlier_.assign(now.begin(), now.end());
    }
    present_.assign(now.begin(), now.end());
  }

  std::string region_;
  TargetTemperature target_;
  double normal_friction_;
  double tangential_friction_;
  double cutoff_;
  NoiseStream noise_;
  std::vector<DeckNumber> velocity_;

  // Of a region that varies: at the last force, and a step before.
  std::vector<RegionTerm> present_;
  std::vector<RegionTerm> earlier_;
  Buffer<RegionTerm> present_on_device_;
  Buffer<RegionTerm> earlier_on_device_;
};

const bool wall_dpd_registered = register_fix<WallDpd>("wall/dpd");

}  // namespace
}  // namespace mote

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
        {{"velocity", {speed("vx"), speed("vy"), speed("vz")}, "of the surface, which stays where it is"},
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
        noise_(arguments["seed"].integer(), Purpose::dpd_wall, identity.id),
        terms_(system().regions.view(region_)) {
    for (const std::string& word : arguments["velocity"].words)
      velocity_.emplace_back(word, context.quantities);
    if (system().box.dimension == 2 && !velocity_[2].is_zero()) {
      fail("fix wall/dpd: a 2d simulation has no motion along z; set vz to 0");
    }
  }

  void begin_run() override {
    terms_ = system().regions.view(region_);
    target_.check();
    for (const DeckNumber& component : velocity_) component.check(Quantities::Shape::scalar);
    require_stable_friction();
  }

  void post_force() override {
    const Vec3 wall_velocity{velocity_[0].value(), velocity_[1].value(), velocity_[2].value()};
    const double kick = sqrt(2 * system().units.boltzmann * target_.value() / system().clock.timestep());
    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> x = atoms.x.view();
    const Rows<const Vec3> v = atoms.v.view();
    const Rows<const AtomId> id = atoms.id.view();
    const Box box = system().box;
    const RegionSurface surface{terms_.data(), static_cast<int>(terms_.size()), box.dimension};
    const Noise noise = noise_.at(system().clock.noise_tick());
    const double cutoff = cutoff_;
    const double root_normal = sqrt(normal_friction_);
    const double root_tangential = sqrt(tangential_friction_);
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          Vec3 nearest{cutoff, 0, 0};
          surface.for_each_contact(box.wrapped(x[i]), cutoff, [&](const Vec3& from_wall) {
            if (squared(from_wall) < squared(nearest)) nearest = from_wall;
          });
          const double distance = norm(nearest);
          if (distance >= cutoff) return;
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
    const double lightest = 0.5 * std::max(normal_friction_, tangential_friction_) *
                            system().clock.timestep() * system().units.velocity_per_ft_m();
    const auto check = KOKKOS_LAMBDA(int i, FirstAtom& light) {
      light.merge({mass[i] > lightest ? 0 : atom_id[i]});
    };
    const FirstAtom light = comm().merged(reduce_in<FirstAtom>(system(), group(), "check wall/dpd", check));
    if (light.exists()) {
      fail("fix {} gives atom {} a friction that is unstable; keep gamma * timestep / mass well below 2",
           id(), light.id);
    }
  }

 private:
  std::string region_;
  TargetTemperature target_;
  double normal_friction_;
  double tangential_friction_;
  double cutoff_;
  NoiseStream noise_;
  Rows<const RegionTerm> terms_;
  std::vector<DeckNumber> velocity_;
};

const bool wall_dpd_registered = register_fix<WallDpd>("wall/dpd");

}  // namespace
}  // namespace mote

#include "method/wall_potential.h"
#include "system/region_surface.h"

namespace mote {
namespace {

WallPotential::Kind wall_kind_named(std::string_view name) {
  using enum WallPotential::Kind;
  if (name == "lj1043") return lj1043;
  return name == "lj93" ? lj93 : (name == "lj126" ? lj126 : harmonic);
}

class WallRegion final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Keeps the atoms in a region, each of whose faces pushes those within a cutoff. The vector is the "
        "force on the wall.",
        {arg::word("region-ID"), arg::choice("potential", {"lj93", "lj126", "lj1043", "harmonic"}),
         arg::real("epsilon").at_least(0), arg::real("sigma").at_least(0), arg::real("cutoff").above(0)});
  }

  WallRegion(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {true, true, true}),
        faults_(context.faults),
        potential_(wall_kind_named(arguments["potential"].word()), arguments["epsilon"].real(),
                   arguments["sigma"].real(), arguments["cutoff"].real()),
        region_(arguments["region-ID"].word()) {
    begin_run();
  }

  void begin_run() override { static_cast<void>(system().regions.definition(region_)); }

  void post_force() override {
    const Rows<const RegionTerm> terms = system().regions.view(region_);
    Particles& atoms = system().particles;
    const Rows<Vec3> f = atoms.f.view();
    const Rows<const Vec3> x = atoms.x.view();
    const Rows<const AtomId> id = atoms.id.view();
    const Box box = system().box;
    const RegionSurface surface{terms.data(), static_cast<int>(terms.size()), box.dimension};
    const WallPotential potential = potential_;
    const auto all = reduce_in<WallSums>(
        system(), group(), "wall/region", KOKKOS_LAMBDA(int i, WallSums& sums) {
          const Vec3 place = box.wrapped(x[i]);
          if (!region_holds(surface.terms, surface.count, place)) return sums.inside_wall.merge({id[i]});
          surface.for_each_contact(place, potential.cutoff(), [&](const Vec3& from_wall, int /*term*/) {
            const double distance = norm(from_wall);
            sums.push(potential, distance, from_wall / distance, id[i], f[i]);
          });
        });
    set_sums(all.sums);
    all.note_fault(*this, system().clock, faults_);
  }

 private:
  Faults& faults_;
  WallPotential potential_;
  std::string region_;
};

const bool wall_region_registered = register_fix<WallRegion>("wall/region");

}  // namespace
}  // namespace mote

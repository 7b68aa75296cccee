#include "modify/chunks.h"
#include "modify/temperature.h"

namespace mote {
namespace {

class ProfileTemperature final : public Temperature {
 public:
  static Syntax syntax() {
    std::vector<Parameter> parameters = component_flags();
    parameters.insert(parameters.end(),
                      {arg::choice("axes", {"x", "y", "z", "xy", "yz", "xz", "xyz"}),
                       arg::positive_int("bins").repeated().means("along each of those axes")});
    return Syntax(
        "The temperature after taking off the mean flow of each bin, in the components that have a 1.",
        parameters,
        {{"out",
          {arg::choice("what", {"tensor", "bin"}).otherwise("tensor")},
          "a vector, or an array of each bin's count and temperature"}});
  }

  ProfileTemperature(const Identity& identity, const Arguments& arguments, const Context& context)
      : Temperature(identity, context), streaming_(flagged_components(arguments)) {
    const std::string& axes = arguments["axes"].word();
    if (axes.size() != arguments["bins"].words.size()) {
      fail("compute temp/profile needs {} number(s) of bins after '{}'", axes.size(), axes);
    }
    if (context.system.box.dimension == 2 && axes.ends_with('z')) {
      fail("a 2d simulation has no bins along z; use x, y or xy");
    }
    for (std::size_t k = 0; k < axes.size(); ++k) bins_[axes[k] - 'x'] = arguments["bins"].small_integer(k);
    if (const Vec3 bins = to_vec(bins_); bins.x * bins.y * bins.z > 1e8) {
      fail("compute temp/profile can have at most 1e8 bins");
    }
    if (arguments["out"].is("bin")) {
      set_offer({.scalar = true, .array_columns = 2, .array_rows = bin_count()});
    }
  }

  ThermalMotion thermal_motion() override {
    system().assign_masses();
    const Particles& atoms = system().particles;
    const auto v = atoms.v.read();
    const auto mass = atoms.mass.read();
    const std::vector<ChunkMember> members = binned();
    ChunkSums sums(bin_count(), 4);
    for (const auto& [i, bin] : members) {
      sums.add(bin, 0, mass[i] * v[i]);
      sums.at(bin, 3).add(mass[i]);
    }
    const Table totals = sums.totals(comm());
    std::vector<Vec3> flow(atoms.count());
    for (const auto& [i, bin] : members) {
      flow[i] = times(streaming_, totals.vector_at(bin, 0) / totals.at(bin, 3));
    }
    return {atoms.v.view(), flow_.assign(flow)};
  }

  Table evaluate_array() override {
    const std::vector<double> speeds2 = squared_speeds(thermal_motion(), system().particles.count());
    const auto mass = system().particles.mass.read();
    ChunkSums sums(bin_count(), 2);
    for (const auto& [i, bin] : binned()) {
      sums.at(bin, 0).add(1);
      sums.at(bin, 1).add(mass[i] * speeds2[i]);
    }
    Table table = sums.totals(comm());
    double atoms = 0;
    for (int bin = 0; bin < bin_count(); ++bin) atoms += table.at(bin, 0);
    // The extra degrees of freedom are shared out among the atoms.
    const double per_atom = freedoms_of(group()) / std::max(atoms, 1.0);
    const Units& units = system().units;
    for (int bin = 0; bin < bin_count(); ++bin) {
      const double freedoms = per_atom * table.at(bin, 0) - squared(streaming_);
      table.at(bin, 1) =
          freedoms > 0 ? table.at(bin, 1) * units.energy_per_mv2 / (freedoms * units.boltzmann) : 0;
    }
    return table;
  }

 private:
  [[nodiscard]] int bin_count() const { return bins_.x * bins_.y * bins_.z; }
  [[nodiscard]] double default_extra_freedoms() const override {
    return system().box.dimension - squared(streaming_);
  }
  double count_freedoms() override { return freedoms_of(group()) - squared(streaming_) * bin_count(); }

  [[nodiscard]] std::vector<ChunkMember> binned() const {
    const Box& box = system().box;
    const auto x = system().particles.x.read();
    std::vector<ChunkMember> members;
    for (const int i : Selection(group()).rows(system())) {
      const Vec3 place = box.wrapped(x[i]) - box.lo();
      int bin = 0;
      for (int axis = 2; axis >= 0; --axis) {
        bin =
            bin * bins_[axis] + static_cast<int>(std::clamp(place[axis] * (bins_[axis] / box.lengths()[axis]),
                                                            0.0, bins_[axis] - 1.0));
      }
      members.push_back({i, bin});
    }
    return members;
  }

  Vec3 streaming_;
  Int3 bins_{1, 1, 1};
  Buffer<Vec3> flow_;
};

const bool temp_profile_registered = register_compute<ProfileTemperature>("temp/profile");

}  // namespace
}  // namespace mote

#include <deque>

#include "comm/shared_text.h"
#include "potential/pair_potential.h"
#include "potential/table_file.h"

namespace mote {
namespace {

/// Energy and force / r over one interval of r^2, as cubics in the fraction of the way through it.
template <class Real>
struct TableInterval {
  std::array<Real, 4> force;
  std::array<Real, 4> energy;
};

struct Tabulated {
  static Syntax settings() {
    return Syntax(
        "A potential from a file, interpolated on N points evenly spaced in r^2. It has no mixing rule.",
        {arg::choice("style", {"lookup", "linear", "spline"}), arg::integer("N").at_least(2).at_most(1e7)});
  }
  static Syntax coefficients() {
    return Syntax(
        "", {arg::word("file"), arg::word("keyword").means("the table's name in the file"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real address;  // of the first interval
    Real inner2;
    Real per_interval;
    Real last_interval;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double inner2 = c["inner"] * c["inner"];
    return {c["address"], inner2, c["intervals"] / (c["cutoff"] * c["cutoff"] - inner2), c["intervals"] - 1};
  }

  /// Closer than the table begins, the force is NaN, which stops the run.
  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real place = (r2 - p.inner2) * p.per_interval;
    const Real index =
        floor(select(place > 0.0, select(place < p.last_interval, place, p.last_interval), 0.0));
    const Real t = select(place < 0.0, NAN, place - index);
    const auto c =
        read_at<TableInterval>(p.address + index * static_cast<double>(sizeof(TableInterval<double>)));
    const auto cubic = [&](const std::array<Real, 4>& a) {
      return mul_add(mul_add(mul_add(a[3], t, a[2]), t, a[1]), t, a[0]);
    };
    return {cubic(c.energy), cubic(c.force)};
  }

  static constexpr bool is_never_shifted = true;
  static constexpr bool needs_doubles = true;  // for the address
};

/// The scheme of LAMMPS's manual: splines in r through the file's points give the values on a grid in r^2.
class TableResampler {
 public:
  TableResampler(const TabulatedPotential& file, double cutoff, int points)
      : energy_(file.r, file.energy, -file.force.front(), -file.force.back()),
        force_(force_spline(file)),
        inner2_(file.r.front() * file.r.front()),
        width_((cutoff * cutoff - inner2_) / (points - 1)),
        points_(points) {
    if (file.force_slopes) first_force_slope_ = file.force_slopes->first;
    if (file.force_slopes && cutoff == file.r.back()) last_force_slope_ = file.force_slopes->second;
  }

  [[nodiscard]] std::vector<TableInterval<double>> intervals(const std::string& style) const {
    if (style == "spline") return spline_intervals();
    std::vector<TableInterval<double>> all;
    for (int k = 0; k + 1 < points_; ++k) {
      if (style == "lookup") all.push_back({{force_over_r(k + 0.5)}, {energy(k + 0.5)}});
      if (style == "linear") {
        all.push_back({{force_over_r(k), force_over_r(k + 1) - force_over_r(k)},
                       {energy(k), energy(k + 1) - energy(k)}});
      }
    }
    return all;
  }

 private:
  static Spline force_spline(const TabulatedPotential& file) {
    const auto [first, last] = file.end_slopes();
    return {file.r, file.force, first, last};
  }

  // At a place on the grid.
  [[nodiscard]] double r(double place) const { return sqrt(inner2_ + place * width_); }
  [[nodiscard]] double energy(double place) const { return energy_(r(place)); }
  [[nodiscard]] double force_over_r(double place) const { return force_(r(place)) / r(place); }

  [[nodiscard]] double end_slope(double place, double inwards, std::optional<double> known) const {
    if (known) return (*known - force_over_r(place)) / (2 * r(place) * r(place)) * width_;
    return (force_over_r(place + 0.1 * inwards) - force_over_r(place)) / (0.1 * inwards);
  }

  [[nodiscard]] std::vector<TableInterval<double>> spline_intervals() const {
    std::vector<double> places;
    std::vector<double> energies;
    std::vector<double> forces;
    for (int k = 0; k < points_; ++k) {
      places.push_back(k);
      energies.push_back(energy(k));
      forces.push_back(force_over_r(k));
    }
    const Spline energy_in_r2(places, energies, -forces.front() * width_ / 2, -forces.back() * width_ / 2);
    const Spline force_in_r2(places, forces, end_slope(0, 1, first_force_slope_),
                             end_slope(points_ - 1, -1, last_force_slope_));
    std::vector<TableInterval<double>> all;
    for (int k = 0; k + 1 < points_; ++k) {
      all.push_back({force_in_r2.polynomial(k), energy_in_r2.polynomial(k)});
    }
    return all;
  }

  Spline energy_;
  Spline force_;
  double inner2_;
  double width_;
  int points_;
  std::optional<double> first_force_slope_;
  std::optional<double> last_force_slope_;
};

class TablePair final : public PairPotential<Tabulated> {
 public:
  explicit TablePair(const StyleOrigin& origin) : PairPotential(origin) {
    tables_.emplace_back().zeroed(numbers_per_interval);
  }

  void configure(const Arguments& settings) override {
    style_ = settings["style"].word();
    points_ = settings["N"].small_integer();
    given().clear();
  }

  // The file holds the tables themselves, with their numbers in place of their addresses.
  void keep(State& state) override {
    std::map<TypePair, Coefficients> numbered = given();
    std::vector<std::vector<double>> tables;
    std::map<double, double> number_at;
    for (auto& [types, coefficients] : numbered) {
      const auto [entry, is_new] = number_at.try_emplace(coefficients["address"], tables.size());
      if (is_new) tables.push_back(table_at(entry->first).copy_to_vector());
      coefficients.set("address", entry->second);
    }
    state("options", options);
    state("interpolation", style_);
    state("points", points_);
    state("tables", tables);
    keep_coefficients(state, numbered);
    if (!state.loads()) return;

    for (const std::vector<double>& table : tables) tables_.emplace_back().assign(table);
    for (auto& [types, coefficients] : numbered) {
      const double number = coefficients["address"];
      state.require(number >= 0 && number < static_cast<double>(tables.size()), "tables");
      const Buffer<double>& table = tables_[1 + static_cast<std::size_t>(number)];
      state.require(table.size() > 0 &&
                        static_cast<double>(table.size()) == coefficients["intervals"] * numbers_per_interval,
                    "tables");
      coefficients.set("address", address_of(table.data()));
    }
    given() = std::move(numbered);
  }

  std::vector<double*> adjustable(std::string_view name, IndexRange /*first*/,
                                  IndexRange /*second*/) override {
    fail("pair style table has no coefficient '{}' that could be changed; give another table between runs",
         name);
  }

  [[nodiscard]] std::vector<std::string> data_lines(int /*types*/, bool /*all_pairs*/) const override {
    return {};
  }

 private:
  static constexpr std::size_t numbers_per_interval = sizeof(TableInterval<double>) / sizeof(double);

  [[nodiscard]] const Buffer<double>& table_at(double address) const {
    return *std::ranges::find(tables_, address,
                              [](const Buffer<double>& table) { return address_of(table.data()); });
  }

  Coefficients read_coefficients(const Arguments& arguments) override {
    const std::string& path = arguments["file"].word();
    const auto file =
        TabulatedPotential::parse(path, read_lines(origin().comm, path), arguments["keyword"].word());
    const double cutoff = arguments.given("cutoff") ? arguments["cutoff"].real() : file.r.back();
    if (cutoff <= file.r.front() || cutoff > file.r.back()) {
      fail(
          "the cutoff {:g} lies outside the table, which goes from {:g} to {:g}; leave it out, or extend the "
          "table",
          cutoff, file.r.front(), file.r.back());
    }
    const TableResampler resampler(file, cutoff, points_);
    const std::vector<TableInterval<double>> intervals = resampler.intervals(style_);
    tables_.emplace_back().assign(
        {reinterpret_cast<const double*>(intervals.data()), intervals.size() * numbers_per_interval});
    return {{"address", address_of(tables_.back().data())},
            {"inner", file.r.front()},
            {"cutoff", cutoff},
            {"intervals", points_ - 1}};
  }

  [[nodiscard]] Entry inert_entry() const override {
    return {0, 0, {address_of(tables_.front().data()), 0, 0, 0}};
  }

  std::string style_;
  int points_ = 2;
  std::deque<Buffer<double>> tables_;  // the first is for types that do not interact
};

const bool table_registered = register_pair<Tabulated, TablePair>("table");

}  // namespace
}  // namespace mote

// What the bond, angle and dihedral styles `table` share.
#pragma once

#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {

/// Energy and force over one interval, as cubics in the fraction of the way through it.
template <class Real>
struct LinkInterval {
  std::array<Real, 4> force;
  std::array<Real, 4> energy;
};

/// A table from a file, on an even grid from its coefficient "low" to "high".
struct ResampledTable {
  Coefficients coefficients;
  std::vector<LinkInterval<double>> intervals;

  /// For the arguments of bond_coeff or its like.
  static ResampledTable read(Typed kind, const Arguments& arguments, bool is_cubic, int points,
                             const Communicator& comm);
};

struct LinkTable {
  static Syntax settings() {
    return Syntax("",
                  {arg::choice("style", {"linear", "spline"}), arg::integer("N").at_least(2).at_most(1e7)});
  }
  static Syntax syntax(std::string_view points) {
    return Syntax(fmt::format("A potential from a file, interpolated on N evenly spaced {}.", points),
                  {arg::word("file"), arg::word("keyword").means("the table's name in the file")});
  }

  template <class Real>
  struct Parameters {
    Real address;
    Real low;
    Real per_interval;
    Real last_interval;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double intervals = c["table size"] / sizeof(LinkInterval<double>);
    return {c["table address"], c["low"], intervals / (c["high"] - c["low"]), intervals - 1};
  }

  template <class Real>
  MOTE_INLINE static Sloped<Real> at(Real x, const Parameters<Real>& p) {
    const Real place = (x - p.low) * p.per_interval;
    const Real index = floor(only_if(place > 0.0, select(place < p.last_interval, place, p.last_interval)));
    const Real t = place - index;
    const auto c =
        read_at<LinkInterval>(p.address + index * static_cast<double>(sizeof(LinkInterval<double>)));
    const auto cubic = [&](const std::array<Real, 4>& a) {
      return mul_add(mul_add(mul_add(a[3], t, a[2]), t, a[1]), t, a[0]);
    };
    return {cubic(c.energy), -cubic(c.force)};
  }
};

template <class Formula, Typed kind>
class TabulatedLinks final : public BondedPotential<Formula, kind> {
 public:
  using BondedPotential<Formula, kind>::BondedPotential;

  void configure(const Arguments& settings) override {
    is_cubic_ = settings["style"].is("spline");
    points_ = settings["N"].small_integer();
    this->given().clear();
    tables_.clear();
  }

  void set_coefficients(IndexRange types, Words values) override {
    const auto table =
        ResampledTable::read(kind, this->parse(values), is_cubic_, points_, this->origin().comm);
    for (int type = types.first; type <= types.last; ++type) {
      this->given()[type] = table.coefficients;
      tables_[type] = as_table<LinkInterval<double>>(table.intervals);
    }
  }

  void keep(State& state) override {
    state("is cubic", is_cubic_);
    state("points", points_);
    state("tables", tables_);
    TypeLinkStyle::keep(state);
    state.require(points_ >= 2, "points");
    for (const auto& [type, coefficients] : this->given()) {
      const std::size_t bytes = tables_[type].size() * sizeof(double);
      state.require(bytes > 0 && bytes % sizeof(LinkInterval<double>) == 0, "tables");
    }
  }

  std::vector<double*> adjustable(std::string_view name, IndexRange /*types*/) override {
    fail("{} style table has no coefficient '{}' that could be changed; give another table between runs",
         name_of(kind), name);
  }

  [[nodiscard]] std::vector<std::string> data_lines(int /*types*/) const override { return {}; }

 private:
  [[nodiscard]] std::vector<double> table_for(int type) const override { return tables_.at(type); }

  bool is_cubic_ = false;
  int points_ = 2;
  std::map<int, std::vector<double>> tables_;
};

}  // namespace mote

#include "potential/table_file.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/error.h"
#include "deck/syntax.h"
#include "deck/typography.h"

namespace mote {
namespace {

class TableLines {
 public:
  explicit TableLines(Words lines) : lines_(lines) {}

  /// The words of the next line that has any; none at the end.
  std::vector<std::string> next() {
    while (number_ < lines_.size()) {
      const std::string line = with_plain_typography(lines_[number_++]);
      if (std::vector<std::string> words = split(line.substr(0, line.find('#'))); !words.empty()) {
        return words;
      }
    }
    return {};
  }

  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  Words lines_;
  std::size_t number_ = 0;
};

using TableKind = TabulatedPotential::Kind;

std::vector<Keyword> header_keywords(TableKind kind) {
  const std::vector<Parameter> ends{arg::real("low").at_least(0), arg::real("high").above(0)};
  const std::vector<Parameter> slopes{arg::real("low"), arg::real("high")};
  const Keyword size{"N", {arg::integer("points").at_least(2).at_most(1e8)}};
  if (kind == TableKind::pair) return {size, {"R", ends}, {"RSQ", ends}, {"FPRIME", slopes}, {"FP", slopes}};
  if (kind == TableKind::dihedral) return {size, {"NOF"}, {"DEGREES"}, {"degrees"}, {"RADIANS"}, {"radians"}};
  return {size, {"FP", slopes}, {"EQ", {arg::real("value")}}};
}

void convert_from_degrees(TabulatedPotential& table) {
  constexpr double degree = std::numbers::pi / 180;
  for (double& angle : table.r) angle *= degree;
  for (double& force : table.force) force /= degree;
  if (table.rest_length) *table.rest_length *= degree;
  if (auto& slopes = table.force_slopes)
    slopes = {slopes->first / degree / degree, slopes->second / degree / degree};
}

TabulatedPotential read_table_section(TableLines& lines, TableKind kind) {
  const Arguments header = Syntax("", {}, header_keywords(kind)).parse("the table's header", lines.next());
  if (!header.given("N"))
    fail("the table's header lacks the number of rows; begin it with N and that number");
  TabulatedPotential table;
  for (const char* name : {"FPRIME", "FP"}) {
    if (header.given(name)) table.force_slopes.emplace(header[name].real(0), header[name].real(1));
  }
  if (header.given("EQ")) table.rest_length = header["EQ"].real();

  const bool has_forces = !header.given("NOF");
  const Syntax row_syntax(
      "", {arg::integer("index"), kind == TableKind::dihedral ? arg::real("phi") : arg::real("r").at_least(0),
           arg::real("energy"), has_forces ? arg::real("force") : arg::real("force").optional(),
           arg::word("rest").optional().repeated()});
  const std::int64_t points = header["N"].integer();
  for (std::int64_t k = 0; k < points; ++k) {
    const std::vector<std::string> words = lines.next();
    if (words.size() < 2) fail("the table has {} rows, but its header promises {}; correct N", k, points);
    const Arguments row = row_syntax.parse("a table row", words);
    const double fraction = static_cast<double>(k) / static_cast<double>(points - 1);
    double r = row[row_syntax.parameters()[1].name].real();
    if (header.given("R")) r = std::lerp(header["R"].real(0), header["R"].real(1), fraction);
    if (header.given("RSQ")) {
      r = sqrt(std::lerp(std::pow(header["RSQ"].real(0), 2), std::pow(header["RSQ"].real(1), 2), fraction));
    }
    if (kind == TableKind::pair && r <= (k > 0 ? table.r.back() : 0)) {
      fail("the distances of a table must be positive and rise from row to row");
    }
    if (k > 0 && r <= table.r.back()) fail("the second column of a table must rise from row to row");
    table.r.push_back(r);
    table.energy.push_back(row["energy"].real());
    if (has_forces) table.force.push_back(row["force"].real());
  }
  const bool is_angular = kind == TableKind::angle || kind == TableKind::dihedral;
  if (is_angular && !header.given("RADIANS") && !header.given("radians")) convert_from_degrees(table);
  return table;
}

}  // namespace

TabulatedPotential TabulatedPotential::parse(const std::string& path, Words lines, const std::string& keyword,
                                             Kind kind) {
  TableLines reader(lines);
  std::vector<std::string> keywords;
  for (std::vector<std::string> words; !(words = reader.next()).empty();) {
    if (words[0] != keyword) {
      if (words.size() == 1) keywords.push_back(words[0]);
      continue;
    }
    try {
      return read_table_section(reader, kind);
    } catch (const Error& error) {
      fail("{}:{}: {}", path, reader.number(), error.what());
    }
  }
  fail("'{}' has no table '{}'; {}", path, keyword, suggestion(keyword, keywords));
}

std::pair<double, double> TabulatedPotential::end_slopes() const {
  const auto secant = [&](std::size_t k) { return (force[k + 1] - force[k]) / (r[k + 1] - r[k]); };
  return force_slopes.value_or(std::pair(secant(0), secant(r.size() - 2)));
}

// Equal curvature on both sides of each inner point makes a tridiagonal system for the slopes.
Spline::Spline(std::vector<double> x, std::vector<double> y, double first_slope, double last_slope)
    : x_(std::move(x)), y_(std::move(y)), slopes_(x_.size(), first_slope) {
  std::vector<double> coupling(
      x_.size());  // slope[k] = slopes_[k] - coupling[k] slope[k + 1], after elimination
  for (std::size_t k = 1; k + 1 < x_.size(); ++k) {
    const double before = 1 / (x_[k] - x_[k - 1]);
    const double after = 1 / (x_[k + 1] - x_[k]);
    const double pivot = 2 * (before + after) - before * coupling[k - 1];
    coupling[k] = after / pivot;
    slopes_[k] = (3 * (before * before * (y_[k] - y_[k - 1]) + after * after * (y_[k + 1] - y_[k])) -
                  before * slopes_[k - 1]) /
                 pivot;
  }
  slopes_.back() = last_slope;
  for (std::size_t k = x_.size() - 2; k > 0; --k) slopes_[k] -= coupling[k] * slopes_[k + 1];
}

// The jump in curvature where the ends meet is linear in their common slope, so two trials find its zero.
Spline Spline::periodic(std::vector<double> x, std::vector<double> y, double period) {
  x.push_back(x.front() + period);
  y.push_back(y.front());
  const auto jump = [&](const Spline& trial) {
    const std::size_t last = x.size() - 2;
    const std::array<double, 4> end = trial.polynomial(last);
    return trial.polynomial(0)[2] / std::pow(x[1] - x[0], 2) -
           (end[2] + 3 * end[3]) / std::pow(x[last + 1] - x[last], 2);
  };
  const double slope = -jump({x, y, 0, 0}) / jump({x, std::vector<double>(x.size()), 1, 1});
  return {std::move(x), std::move(y), slope, slope};
}

std::array<double, 4> Spline::polynomial(std::size_t k) const {
  const double rise = y_[k + 1] - y_[k];
  const double start = slopes_[k] * (x_[k + 1] - x_[k]);
  const double end = slopes_[k + 1] * (x_[k + 1] - x_[k]);
  return {y_[k], start, 3 * rise - 2 * start - end, start + end - 2 * rise};
}

double Spline::operator()(double x) const {
  const std::size_t k = std::upper_bound(x_.begin() + 1, x_.end() - 1, x) - x_.begin() - 1;
  const double t = (x - x_[k]) / (x_[k + 1] - x_[k]);
  const std::array<double, 4> c = polynomial(k);
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

}  // namespace mote

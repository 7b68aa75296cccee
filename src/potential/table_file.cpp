#include "potential/table_file.h"

#include <algorithm>
#include <array>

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

TabulatedPotential read_table_section(TableLines& lines) {
  const std::vector<Parameter> ends{arg::real("low").at_least(0), arg::real("high").above(0)};
  const Arguments header = Syntax("", {arg::literal("N"), arg::integer("points").at_least(2).at_most(1e8)},
                                  {{"R", ends},
                                   {"RSQ", ends},
                                   {"FPRIME", {arg::real("low"), arg::real("high")}},
                                   {"FP", {arg::real("low"), arg::real("high")}}})
                               .parse("the table's header", lines.next());
  TabulatedPotential table;
  for (const char* name : {"FPRIME", "FP"}) {
    if (header.given(name)) table.force_slopes.emplace(header[name].real(0), header[name].real(1));
  }

  const Syntax row_syntax("", {arg::integer("index"), arg::real("r").at_least(0), arg::real("energy"),
                               arg::real("force"), arg::word("rest").optional().repeated()});
  const std::int64_t points = header["points"].integer();
  for (std::int64_t k = 0; k < points; ++k) {
    const std::vector<std::string> words = lines.next();
    if (words.size() < 2) fail("the table has {} rows, but its header promises {}; correct N", k, points);
    const Arguments row = row_syntax.parse("a table row", words);
    const double fraction = static_cast<double>(k) / static_cast<double>(points - 1);
    double r = row["r"].real();
    if (header.given("R")) r = std::lerp(header["R"].real(0), header["R"].real(1), fraction);
    if (header.given("RSQ")) {
      r = sqrt(std::lerp(std::pow(header["RSQ"].real(0), 2), std::pow(header["RSQ"].real(1), 2), fraction));
    }
    if (r <= (k > 0 ? table.r.back() : 0)) {
      fail("the distances of a table must be positive and rise from row to row");
    }
    table.r.push_back(r);
    table.energy.push_back(row["energy"].real());
    table.force.push_back(row["force"].real());
  }
  return table;
}

}  // namespace

TabulatedPotential TabulatedPotential::parse(const std::string& path, Words lines,
                                             const std::string& keyword) {
  TableLines reader(lines);
  std::vector<std::string> keywords;
  for (std::vector<std::string> words; !(words = reader.next()).empty();) {
    if (words[0] != keyword) {
      if (words.size() == 1) keywords.push_back(words[0]);
      continue;
    }
    try {
      return read_table_section(reader);
    } catch (const Error& error) {
      fail("{}:{}: {}", path, reader.number(), error.what());
    }
  }
  fail("'{}' has no table '{}'; {}", path, keyword, suggestion(keyword, keywords));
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

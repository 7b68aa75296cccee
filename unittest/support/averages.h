// Time averages with their standard errors.
#pragma once

#include "support/harness.h"

namespace mote::test {

/// The means of formulas over 20 blocks of steps, after as many steps as in two of them.
inline std::vector<Estimate> block_means(const std::string& deck, const std::vector<std::string>& formulas,
                                         int block) {
  std::string lines;
  std::string names;
  for (std::size_t k = 0; k < formulas.size(); ++k) {
    lines += fmt::format("variable m{} equal {}\n", k, formulas[k]);
    names += fmt::format(" v_m{}", k);
  }
  const Workspace space;
  space.run(fmt::format("{}{}run {}\nfix mean all ave/time 5 {} {}{} file means\nrun {}", deck, lines,
                        2 * block, block / 5, block, names, 20 * block));
  const Numbers rows = numbers_in(space.read("means"));
  REQUIRE(rows.size() == 20);
  std::vector<Estimate> means;
  for (std::size_t k = 0; k < formulas.size(); ++k) {
    std::vector<double> column;
    for (const std::vector<double>& row : rows) column.push_back(row[k + 1]);
    means.emplace_back(column);
  }
  return means;
}

inline void check_near(const Estimate& estimate, double exact) {
  CHECK_THAT(estimate.mean, WithinAbs(exact, 4 * estimate.error));
}

}  // namespace mote::test

#pragma once

#include "KOKKOS/totals.h"
#include "modify/compute.h"

namespace mote {

/// A measurement with a row for each bond, pair or the like, and a column for each of its arguments `value`.
class LocalCompute : public Compute {
 public:
  LocalCompute(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        names_(arguments["value"].words) {
    set_offer({.local_columns = names_.size() == 1 ? 0 : static_cast<int>(names_.size())});
  }

  const LocalTable& local() final {
    // An evaluation between runs may move the atoms to other ranks, and the rows then have to follow.
    const std::uint64_t revision = system_.revision;
    if (evaluated_at_ == revision) return table_;
    table_ = evaluate_local();
    require_finite();
    evaluated_at_ = revision;
    return table_;
  }

 protected:
  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Of value(row, column), for rows that have a key().
  template <class Row, class Value>
  [[nodiscard]] LocalTable tabulate(const std::vector<Row>& rows, const Value& value) const {
    LocalTable table;
    table.columns = static_cast<int>(names_.size());
    for (const Row& row : rows) {
      table.keys.push_back(row.key());
      for (int column = 0; column < table.columns; ++column) table.values.push_back(value(row, column));
    }
    return table;
  }

 private:
  virtual LocalTable evaluate_local() = 0;

  void require_finite() const {
    FirstAtom own;
    for (std::size_t k = 0; k < table_.values.size(); ++k) {
      if (!std::isfinite(table_.values[k])) own.merge({table_.keys[k / table_.columns][0]});
    }
    if (const FirstAtom bad = comm_.merged(own); bad.exists()) {
      fail(
          "compute {} has no finite value in a row of atom {}; look for atoms on top of each other, or a "
          "formula that divides by zero or takes a root or logarithm of a negative number",
          id(), bad.id);
    }
  }

  System& system_;
  const Communicator& comm_;
  std::vector<std::string> names_;
  LocalTable table_;
  std::optional<std::uint64_t> evaluated_at_;
};

}  // namespace mote

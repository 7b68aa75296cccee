#pragma once

#include <optional>
#include <string>
#include <vector>

#include "KOKKOS/execution.h"
#include "comm/communicator.h"
#include "modify/definition.h"

namespace mote {

/// For sums of which each rank has a part. The file holds their total, which the first rank takes on.
template <class Total, class Keep>
void keep_totals(State& state, std::string_view name, std::span<Total> own, const Communicator& comm,
                 const Keep& keep) {
  std::vector<Total> all(own.begin(), own.end());
  if (!state.loads()) comm.merge_each<Total>(all);
  keep(all);
  state.require(all.size() == own.size(), name);
  for (std::size_t k = 0; k < own.size() && state.loads(); ++k) own[k] = comm.is_root() ? all[k] : Total();
}

template <class Total>
void keep_totals(State& state, std::string_view name, std::span<Total> own, const Communicator& comm) {
  keep_totals(state, name, own, comm, [&](std::vector<Total>& all) { state(name, all); });
}

/// A global array, by rows.
struct Table {
  int columns = 0;
  std::vector<double> values;

  [[nodiscard]] int rows() const { return columns > 0 ? static_cast<int>(values.size()) / columns : 0; }
  [[nodiscard]] double& at(int row, int column) {
    return values[static_cast<std::size_t>(row) * columns + column];
  }
  [[nodiscard]] double at(int row, int column) const {
    return values[static_cast<std::size_t>(row) * columns + column];
  }
  [[nodiscard]] Vec3 vector_at(int row, int column) const {
    return {at(row, column), at(row, column + 1), at(row, column + 2)};
  }

  void keep(State& state) {
    state("columns", columns);
    state("values", values);
  }
};

/// A rank's share of the values that belong to bonds, pairs and their like, with a row for each.
struct LocalTable : Table {
  /// The IDs of the row's atoms, then whatever tells equal ones apart. The rows rise in this order on each
  /// rank, and output merges them by it.
  using Key = std::array<AtomId, 5>;
  std::vector<Key> keys;
};

/// What c_ID or f_ID can refer to. Extensive values grow with the number of atoms, and thermo output may
/// divide them by it.
struct Offer {
  bool scalar = false;
  bool scalar_is_extensive = false;
  std::optional<int> vector_size = {};  ///< 0 if it varies
  std::optional<int> array_columns = {};
  int array_rows = 0;                     ///< 0 if it varies
  std::optional<int> atom_columns = {};   ///< 0 for one value an atom, which takes no index
  std::vector<bool> extensive = {false};  ///< by vector element or array column; the last goes for the rest
  std::optional<int> local_columns = {};  ///< 0 for one value per row, which takes no index
};

/// A fix or a compute, as a source of numbers. All ranks ask together, and only for what is on offer.
class Provider {
 public:
  explicit Provider(Identity identity) : identity_(std::move(identity)) {}
  virtual ~Provider() = default;
  Provider(const Provider&) = delete;
  Provider& operator=(const Provider&) = delete;

  Definition definition;

  [[nodiscard]] const Identity& identity() const { return identity_; }
  [[nodiscard]] const std::string& id() const { return identity_.id; }
  [[nodiscard]] GroupMask group() const { return identity_.group.bit; }
  [[nodiscard]] const Offer& offer() const { return offer_; }

  /// Called before each run, and again if a job resumes in it: the place to check what other commands may
  /// have changed since.
  virtual void begin_run() {}

  /// Called at the first step of a run, which has forces but no motion. Fixes that sample may do so here.
  virtual void first_step() {}

  /// All that it carries from one step to the next, apart from its per-atom fields. All ranks call it
  /// together, and the file holds what the first one gives.
  virtual void keep(State& /*state*/) {}

  virtual double scalar() { throw std::logic_error("no scalar"); }
  virtual const std::vector<double>& vector() { throw std::logic_error("no vector"); }
  virtual const Table& array() { throw std::logic_error("no array"); }

  /// For a vector or array that is empty until there is a result: the rows that it would have now. Readers
  /// get that many zeros.
  virtual int awaited_rows() { return 0; }

  /// For the owned atoms in their present rows; 0 outside the group. Columns count from 0.
  virtual Rows<const double> per_atom(int /*column*/) { throw std::logic_error("no per-atom values"); }

  virtual const LocalTable& local() { throw std::logic_error("no local values"); }

  /// The keywords of fix_modify or compute_modify. Returns false for one that does not apply.
  virtual bool modify(const Argument& /*keyword*/) { return false; }

 protected:
  void set_offer(Offer offer) { offer_ = std::move(offer); }

 private:
  Identity identity_;
  Offer offer_;
};

}  // namespace mote

#pragma once

#include "quantity/quantities.h"

namespace mote {

/// One number for each bond, pair or the like: a column of a local compute or fix.
class LocalValue {
 public:
  /// Fails if the name means nothing here.
  LocalValue(const std::string& name, Quantities& quantities);

  /// The values of c_ID[*] spelt out, and the others as they are.
  static std::vector<LocalValue> all_of(Words names, Quantities& quantities);

  /// Whether a name refers to a compute or a fix that has local values.
  static bool is_local(const std::string& name, Quantities& quantities);

  [[nodiscard]] std::string name() const { return reference_.text(); }

  /// Fails if what it refers to has gone.
  void check() const;

  // For this rank's rows. All ranks must ask together.
  [[nodiscard]] std::vector<double> evaluate() const;
  [[nodiscard]] const std::vector<LocalTable::Key>& keys() const { return table().keys; }

 private:
  [[nodiscard]] const LocalTable& table() const;

  Reference reference_;
  Quantities* quantities_;
};

/// Several values, evaluated for the same rows.
struct LocalColumns {
  /// Fails if they belong to different things.
  LocalColumns(std::span<const LocalValue> values, const Communicator& comm);

  std::vector<LocalTable::Key> keys;
  std::vector<std::vector<double>> columns;

  /// The place of each row, from 1, among those of all ranks.
  [[nodiscard]] std::vector<std::int64_t> row_numbers(const Communicator& comm) const;
};

}  // namespace mote

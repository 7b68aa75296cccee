#pragma once

#include "core/checksum.h"
#include "quantity/quantities.h"

namespace mote {

/// A digest of present values. If two agree, then so do the values, whatever lies behind them and whatever
/// has been done to that in between. It does not depend on the ranks, and taking it changes nothing.
class Readings {
 public:
  explicit Readings(Quantities& quantities) : quantities_(quantities) {}

  /// Each word that is a v_name, c_ID or f_ID, in whatever shape it has.
  void add_references(Words words);

  /// Its scalar, and for a temperature the bias on each atom.
  void add_compute(const std::string& id);

  /// Its members.
  void add_group(const std::string& name);

  [[nodiscard]] std::uint64_t digest() const { return fingerprint_of(text_); }

 private:
  void attempt(const std::function<void()>& read);

  Quantities& quantities_;
  std::string text_;
};

}  // namespace mote

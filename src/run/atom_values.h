#pragma once

#include "run/quantities.h"
#include "system/atom_property.h"

namespace mote {

/// One number for each atom, as a dump column names it.
class AtomValue {
 public:
  /// Fails if the name means nothing here.
  AtomValue(const std::string& name, System& system);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_integer() const { return property_.is_integer(); }

  /// Fills `values` with one for each owned atom. All ranks must ask together.
  Rows<const double> evaluate(Buffer<double>& values) const;

 private:
  std::string name_;
  System* system_;
  AtomProperty property_;
};

}  // namespace mote

#pragma once

#include "modify/fix.h"

namespace mote {

/// A fix that gives atoms further properties, which a data file holds in a section of their own.
class ExtraProperties : public Fix {
 public:
  using Fix::Fix;

  /// As AtomProperty names them, in the order of the section's columns after the ID.
  [[nodiscard]] virtual std::vector<std::string> properties() const = 0;
  [[nodiscard]] virtual bool is_written_to_data() const = 0;
};

}  // namespace mote

#pragma once

namespace mote {

/// Between runs, brings the forces up to date for whoever is about to read them. Both functions may move
/// atoms to other rows and ranks.
class FreshForces {
 public:
  virtual ~FreshForces() = default;

  virtual void before_reading_forces() = 0;
  virtual void before_reading_fix_totals() = 0;
  virtual void before_reading_energies() = 0;
};

}  // namespace mote

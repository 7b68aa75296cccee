#pragma once

#include <functional>
#include <memory>

#include "comm/fault.h"
#include "core/log.h"
#include "deck/registry.h"
#include "force/contribution.h"
#include "force/neighborhood.h"
#include "force/pair_bath.h"

namespace mote {

class ForceField;

/// What a new term may take references from.
struct TermContext {
  System& system;
  const Communicator& comm;
  Log& log;
  Faults& faults;
  Timers& timers;
  Neighborhood& neighborhood;
  ForceField& forces;  ///< its other terms can be asked for once all have been made
};

/// One kind of interaction in the force field. All ranks call its functions together.
class ForceTerm {
 public:
  virtual ~ForceTerm() = default;

  /// All that the deck has given. The same force field must give the same sections, however it was arrived
  /// at.
  virtual void keep_definition(State& state) = 0;

  // After a command that may have changed something, the next three are called in their order.

  /// Looks at the atoms, and chooses what a run will go by. If nothing has changed after all, the last run's
  /// choices are loaded through keep_choices() instead, although the atoms have moved.
  virtual void choose() {}

  /// Makes its tables, and says what it needs of the lists. It may be called again in a run.
  virtual void prepare(ListDemand& demand) = 0;

  /// Fails or warns if it does not fit the rest of the deck.
  virtual void set_up() {}

  virtual void keep_choices(State& /*state*/) {}

  /// After a fix has changed atoms or links within a run.
  virtual void follow_edit() {}

  /// Whether add_forces() has anything to add, as it is prepared.
  [[nodiscard]] virtual bool acts() const = 0;

  /// Returns this rank's share of the tally.
  virtual Tally add_forces(const ForcePass& pass) = 0;

  /// What it adds to the energy and the virial without acting on any atom.
  [[nodiscard]] virtual Contribution correction() const { return {}; }

  /// Before each new set of forces. Returns whether it has made other choices, for which all terms are then
  /// prepared again.
  virtual bool adapt() { return false; }

  /// After that: for what it reads of the atoms beyond their places, and needs again for later tallies.
  virtual void take_present_state(bool /*is_thermal*/) {}

  /// Up to four bits that this rank has found since it was last asked. When the ranks next meet,
  /// follow_alarm() gets those that any of them has set.
  virtual unsigned take_alarm() { return 0; }
  virtual void follow_alarm(unsigned /*bits*/) {}

  /// Its friction, if it is a thermostat too.
  [[nodiscard]] virtual PairBath bath() const { return {}; }

  /// What it has chosen, at the start of a run.
  virtual void log_parameters() const {}

  virtual void end_run() {}

  /// What else it carries from one step to the next.
  virtual void keep(State& /*state*/) {}
};

/// How a term is registered. Its name selects it in `compute pe` and its like, once method/force_terms.h
/// lists it.
struct TermKind {
  int place;  ///< terms act, and are summed, in the order of these
  Timers::Section timer;
  std::function<std::unique_ptr<ForceTerm>(const TermContext&)> make;

  /// It adds just once to each owned atom. That needs no rounding, and is done after the other terms.
  bool adds_once = false;
};

Registry<TermKind>& term_kinds();

/// One term of each registered kind.
class TermList {
 public:
  struct Entry {
    std::string name;
    const TermKind* kind;
    std::unique_ptr<ForceTerm> term;
  };

  explicit TermList(const TermContext& context);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Entry& operator[](std::size_t index) const { return entries_[index]; }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }
  [[nodiscard]] std::size_t index_of(std::string_view name) const;

  /// The alarms of all terms.
  struct Alarms {
    std::uint64_t bits = 0;
    void merge(const Alarms& other) { bits |= other.bits; }
  };
  [[nodiscard]] Alarms take_alarms() const;
  void follow(Alarms alarms) const;

 private:
  std::vector<Entry> entries_;
};

}  // namespace mote

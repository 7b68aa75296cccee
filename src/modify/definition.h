#pragma once

#include "core/state.h"
#include "deck/arguments.h"
#include "system/groups.h"

namespace mote {

/// How a fix, compute or dump stands in the deck.
struct Identity {
  std::string kind;  ///< "fix", "compute" or "dump"
  std::string id;
  std::string style;
  Group group;
  Location where;

  /// "compute drift (msd)"
  [[nodiscard]] std::string label() const { return fmt::format("{} {} ({})", kind, id, style); }

  /// The name for a per-atom field, by which it finds its values again after a restart.
  [[nodiscard]] std::string field_name(std::string_view what) const {
    return fmt::format("{}: {}", label(), what);
  }

  void keep(State& state) {
    state("kind", kind);
    state("id", id);
    state("style", style);
    state("group", group.name);
    state("group bit", group.bit);
    state("where", where);
  }
};

/// The rest of what it takes to make one again, as a resumed job does.
struct Definition {
  std::vector<std::string> arguments;
  Vec3 lattice_spacing{1, 1, 1};
  std::int64_t number = 0;                ///< counts the definitions
  std::vector<Argument> amendments = {};  ///< the keywords of fix_modify and its like

  void keep(State& state) {
    state("arguments", arguments);
    state("lattice spacing", lattice_spacing);
    state("number", number);
    state("amendments", amendments);
  }
};

/// A fix, compute or dump in a restart file.
struct Saved {
  Identity identity;
  Definition definition;
  Sections sections;

  template <class Owner>
  static Saved from(Owner& owner, State::Purpose purpose) {
    Saved saved{owner.identity(), owner.definition, {}};
    State state(saved.sections, State::Direction::save, purpose);
    owner.keep(state);
    return saved;
  }

  template <class Owner>
  void load_into(Owner& owner, State::Purpose purpose) {
    State state(sections, State::Direction::load, purpose);
    owner.keep(state);
  }

  void keep(State& state) {
    identity.keep(state);
    definition.keep(state);
    state("state", sections);
  }
};

}  // namespace mote

#pragma once

#include <functional>
#include <memory>

#include "comm/communicator.h"
#include "core/disk.h"
#include "core/log.h"
#include "deck/registry.h"
#include "modify/provider.h"
#include "system/system.h"

namespace mote {

class Faults;
class ForceField;
class Modify;
class Quantities;

/// What a new fix, compute or dump may take references from. Each keeps only those it needs.
struct Context {
  System& system;
  const Communicator& comm;
  Log& log;
  Disk& disk;
  ForceField& forces;
  Modify& modify;
  Quantities& quantities;
  Faults& faults;
};

/// How a fix, compute or dump style is registered.
template <class Interface>
struct Style {
  Syntax syntax;
  std::function<std::unique_ptr<Interface>(const Identity&, const Arguments&, const Context&)> make;

  /// For a fix: the deck may define it while there is no box.
  bool may_precede_box = false;

  /// For a class with a static syntax() and a constructor of those three arguments.
  template <class Implementation>
  static Style of() {
    return variant_of<Implementation>(Implementation::syntax());
  }

  /// For a class that serves several styles. Its constructor takes the `choices` after those three.
  template <class Implementation, class... Choices>
  static Style variant_of(Syntax own_syntax, Choices... choices) {
    return {std::move(own_syntax),
            [=](const Identity& identity, const Arguments& arguments, const Context& context) {
              return std::make_unique<Implementation>(identity, arguments, context, choices...);
            }};
  }
};

}  // namespace mote

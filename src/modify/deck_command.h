#pragma once

#include "modify/context.h"

namespace mote {

/// A command that needs no more of the job than a fix does. Plugins can add these.
struct DeckCommand {
  Syntax syntax;
  void (*run)(const Arguments& arguments, const Context& context);
  bool only_reads;
  bool needs_box;
};

Registry<DeckCommand>& deck_commands();

/// For a struct with static syntax() and run(). Unless it has a constant `only_reads`, it counts as changing
/// the atoms; unless it has `works_without_box`, it needs one.
template <class Implementation>
bool register_command(std::string name) {
  constexpr bool only_reads = requires { requires Implementation::only_reads; };
  constexpr bool needs_box = !requires { requires Implementation::works_without_box; };
  return deck_commands().add(std::move(name),
                             {Implementation::syntax(), &Implementation::run, only_reads, needs_box});
}

}  // namespace mote

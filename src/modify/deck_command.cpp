#include "modify/deck_command.h"

namespace mote {

Registry<DeckCommand>& deck_commands() {
  static Registry<DeckCommand> added("command");
  return added;
}

}  // namespace mote

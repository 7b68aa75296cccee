#pragma once

#include "command/job.h"

namespace mote {

/// What the quit command throws.
struct Quit {
  int status = 0;
};

/// A deck that the first rank reads for all.
Script open_script(const Communicator& comm, const std::string& path);
Script standard_input_script(const Communicator& comm);

/// Carries out a deck to its end. An Error that it throws names the line.
void run_script(Job& job, Script script);

/// Carries out one line, as part of the present command.
void run_line(Job& job, std::string_view line);

/// The same for several, up to the first that jumps.
void run_lines(Job& job, Words lines);

/// The same for a line that is already split into words.
void run_command(Job& job, Words words);

}  // namespace mote

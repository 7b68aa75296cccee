#pragma once

#include "command/job.h"

namespace mote {

/// What ends a job before the end of its deck, without being an error.
struct Quit {
  int status = 0;
};

/// A deck that the first rank reads for all.
Script open_script(Job& job, const std::string& path);

/// A line at a time, so that a person or a program can drive mote through a pipe.
LineFeed standard_input_feed(const Communicator& comm);

// What these are given is carried out once the present command has returned.
void push_script(Job& job, Script script);
void push_lines(Job& job, Words lines);

/// Carries out all that has been pushed. An Error that it throws names the line.
void interpret(Job& job);

/// Carries out a line that is already split into words.
void run_command(Job& job, Words words);

}  // namespace mote

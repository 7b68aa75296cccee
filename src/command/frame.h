// What the interpreter is in the middle of. It is plain data, not calls on the stack, so a checkpoint can
// hold it.
#pragma once

#include <variant>

#include "deck/script.h"
#include "minimize/minimization.h"
#include "run/verlet.h"

namespace mote {

class Job;

/// The commands within an if or a run command.
struct PendingLines {
  Location where;
  std::vector<std::string> lines;
  std::size_t next = 0;

  void keep(State& state) {
    state("where", where);
    state("lines", lines);
    state("next", next);
  }
};

/// A run command. Without `every` it has one piece.
struct PendingRun {
  Location where;
  Verlet::StoredForces stored = Verlet::StoredForces::if_unchanged;
  bool reports_in_full = true;
  std::optional<Step> ramp_start = {};
  std::optional<Step> ramp_stop = {};
  bool has_pieces = false;
  Step piece = 0;
  std::vector<std::string> commands = {};  ///< after each piece

  Step remaining = 0;  ///< after the present piece
  Step piece_end = 0;
  bool is_in_piece = false;
  bool is_over = false;

  void keep(State& state) {
    state("where", where);
    state("stored forces", stored);
    state("reports in full", reports_in_full);
    state("ramp start", ramp_start);
    state("ramp stop", ramp_stop);
    state("has pieces", has_pieces);
    state("piece", piece);
    state("commands", commands);
    state("remaining", remaining);
    state("piece end", piece_end);
    state("in piece", is_in_piece);
    state("over", is_over);
  }
};

/// A minimize command.
struct PendingMinimization {
  Location where;
  MinGoal goal;
  Step most_iterations = 0;
  Sections memory = {};  ///< empty until its first pause

  void keep(State& state) {
    state("where", where);
    state("goal", goal);
    state("most iterations", most_iterations);
    state("memory", memory);
  }
};

/// A rerun command.
struct PendingRerun {
  Location where;
  std::vector<std::string> words;
  std::vector<std::string> files;  ///< as they were found when it began
  bool has_begun = false;

  void keep(State& state) {
    state("where", where);
    state("words", words);
    state("files", files);
    state("begun", has_begun);
  }
};

using Frame = std::variant<Script, PendingLines, PendingRun, PendingMinimization, PendingRerun>;

// Each does the next thing of the innermost frame, or returns false if there is none left.
bool proceed(Job& job, Script& script);
bool proceed(Job& job, PendingLines& pending);
bool proceed(Job& job, PendingRun& run);
bool proceed(Job& job, PendingMinimization& pending);
bool proceed(Job& job, PendingRerun& pending);

}  // namespace mote

#pragma once

#include <map>
#include <string>
#include <vector>

#include "command/job.h"

namespace mote {

/// When a command may be given.
enum class Stage { any, before_box, after_box };

/// What a command may do. Whatever is derived from the settings is derived anew after any command that does
/// not only read, and compared with what it was. Atoms are too many for that, so changing them has to be
/// declared.
enum class Effect { changes_atoms, changes_settings, only_reads };

/// One form of a command. The forms of a command differ in an arg::literal(); one form may have none.
struct Command {
  std::string name;
  std::function<void(Job& job, const Arguments& arguments)> run;
  Stage stage;
  Effect effect;
  Syntax syntax;

  /// For Stage::before_box: the message if there is a box, where moving the command up would not help.
  std::string refusal_with_box = {};

  /// The literal that selects this form, and its place among the arguments; empty if there is none.
  [[nodiscard]] std::pair<std::string, std::size_t> selector() const;
};

class Commands {
 public:
  /// Returns true, so that a file can call it to initialise a constant.
  bool add(std::vector<Command> commands);

  /// Fails, with a suggestion, if there is no such command.
  [[nodiscard]] const std::vector<Command>& forms_of(const std::string& name) const;
  [[nodiscard]] const Command& select(const std::string& name, Words arguments) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has_built_in(const std::string& name) const { return forms_.contains(name); }

 private:
  std::map<std::string, std::vector<Command>> forms_;
  mutable std::map<std::string, std::vector<Command>> from_plugins_;  // as they were last asked for
};

Commands& commands();

/// The words that a style parses for itself.
inline Parameter style_arguments() { return arg::word("argument").optional().repeated(); }

}  // namespace mote

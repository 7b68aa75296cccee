#include "command/command.h"

#include <set>

#include "modify/deck_command.h"

namespace mote {
namespace {

Command command_from(const std::string& name, const DeckCommand& added) {
  return {name,
          [run = added.run](Job& job, const Arguments& arguments) { run(arguments, job.sim().context()); },
          added.needs_box ? Stage::after_box : Stage::any,
          added.only_reads ? Effect::only_reads : Effect::changes_atoms, added.syntax};
}

}  // namespace

std::pair<std::string, std::size_t> Command::selector() const {
  const std::vector<Parameter>& parameters = syntax.parameters();
  for (std::size_t place = 0; place < parameters.size(); ++place) {
    if (parameters[place].type == Parameter::Type::literal) return {parameters[place].name, place};
  }
  return {};
}

bool Commands::add(std::vector<Command> commands) {
  for (Command& command : commands) forms_[command.name].push_back(std::move(command));
  return true;
}

const std::vector<Command>& Commands::forms_of(const std::string& name) const {
  if (deck_commands().has(name))
    return from_plugins_[name] = {command_from(name, deck_commands().find(name))};
  const auto found = forms_.find(name);
  if (found == forms_.end()) {
    fail("mote has no command '{}'; {}", name.substr(0, 80),
         suggestion(name, names(), "'mote -help' lists those it has"));
  }
  return found->second;
}

const Command& Commands::select(const std::string& name, Words arguments) const {
  const Command* general = nullptr;
  std::vector<std::string> literals;
  std::size_t place = 0;
  for (const Command& form : forms_of(name)) {
    const auto [literal, its_place] = form.selector();
    if (literal.empty()) {
      general = &form;
      continue;
    }
    if (its_place < arguments.size() && arguments[its_place] == literal) return form;
    literals.push_back(literal);
    place = its_place;
  }
  if (general) return *general;
  if (place >= arguments.size()) {
    fail("{} needs a style as its argument {}; use {}", name, place + 1, listed(literals));
  }
  fail("mote has no {} style '{}'; {}", name, arguments[place], suggestion(arguments[place], literals));
}

std::vector<std::string> Commands::names() const {
  const std::vector<std::string> added = deck_commands().names();
  std::set<std::string> names(added.begin(), added.end());
  for (const auto& [name, forms] : forms_) names.insert(name);
  return {names.begin(), names.end()};
}

Commands& commands() {
  static Commands table;
  return table;
}

}  // namespace mote

#include "command/command.h"

namespace mote {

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
  std::vector<std::string> names;
  names.reserve(forms_.size());
  for (const auto& [name, forms] : forms_) names.push_back(name);
  return names;
}

Commands& commands() {
  static Commands table;
  return table;
}

}  // namespace mote

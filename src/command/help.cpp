#include "command/help.h"

#include <functional>

#include "command/command.h"
#include "force/force_styles.h"

namespace mote {
namespace {

/// A command whose styles are in a registry.
struct StyledCommand {
  std::string name;
  std::vector<std::string> styles;
  std::function<std::string(const std::string& style)> help;
};

template <class Interface>
StyledCommand styled(const std::string& name, const Registry<Style<Interface>>& registry,
                     const std::string& rest = "") {
  return {name, registry.names(), [=, &registry](const std::string& style) {
            return registry.find(style).syntax.help(fmt::format("{} ID group {}{}", name, style, rest));
          }};
}

template <class Interface>
StyledCommand styled(const std::string& kind, const Registry<ForceStyle<Interface>>& registry,
                     const std::string& types) {
  return {kind + "_style", registry.names(), [=, &registry](const std::string& name) {
            const ForceStyle<Interface>& style = registry.find(name);
            return style.settings.help(fmt::format("{}_style {}", kind, name)) +
                   style.coefficients.help(fmt::format("{}_coeff {}", kind, types));
          }};
}

std::vector<StyledCommand> styled_commands() {
  std::vector<StyledCommand> all{styled("fix", fix_styles()), styled("compute", compute_styles()),
                                 styled("dump", dump_styles(), " N file"),
                                 styled("pair", pair_styles(), "I J")};
  for (const Typed kind : link_kinds) {
    const auto& styles = bonded_styles(kind);
    if (!styles.names().empty()) all.push_back(styled(styles.kind(), styles, "type"));
  }
  return all;
}

std::string wrapped_list(std::string_view title, Words words) {
  constexpr std::size_t width = 100;
  std::string text = fmt::format("{}:\n ", title);
  for (const std::string& word : words) {
    if (text.size() - text.rfind('\n') + word.size() > width) text += "\n ";
    text += ' ' + word;
  }
  return text + "\n";
}

}  // namespace

std::vector<std::string> styles_of(const std::string& command) {
  for (StyledCommand& candidate : styled_commands()) {
    if (candidate.name == command) return std::move(candidate.styles);
  }
  return {};
}

std::string command_overview(std::string_view kind) {
  std::string text = kind == "all" || kind == "command" ? wrapped_list("Commands", commands().names()) : "";
  for (const StyledCommand& command : styled_commands()) {
    if (kind == "all" || command.name.starts_with(kind)) text += wrapped_list(command.name, command.styles);
  }
  return text;
}

std::string help_on(Words topic) {
  std::string name = topic[0];
  for (const std::string kind : {"pair", "bond", "angle", "dihedral", "improper"}) {
    if (name == kind || (name == kind + "_coeff" && topic.size() > 1)) name = kind + "_style";
  }
  for (const StyledCommand& command : styled_commands()) {
    if (command.name == name && topic.size() > 1) return command.help(topic[1]);
  }

  const std::vector<Command>& forms = commands().forms_of(name);
  if (topic.size() > 1) {
    // Wherever a form's literal stands among the arguments, it will be found there.
    return commands().select(name, std::vector<std::string>(3, topic[1])).syntax.help(name);
  }
  std::string text;
  for (std::size_t k = 0; k < forms.size(); ++k) {
    // Keywords that several forms share stand once, after the last of them.
    const bool shares_keywords =
        k + 1 < forms.size() && forms[k].syntax.keyword_help() == forms[k + 1].syntax.keyword_help();
    text += (text.empty() ? "" : "\n") + forms[k].syntax.help(name, !shares_keywords);
  }
  if (name == "dump_modify") text += Dump::modify_syntax().keyword_help();
  if (const std::vector<std::string> styles = styles_of(name); !styles.empty()) {
    text += wrapped_list("styles", styles);
  }
  return text;
}

}  // namespace mote

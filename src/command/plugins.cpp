#include "command/plugins.h"

#include <dlfcn.h>

#include <fstream>
#include <sstream>

#include "command/command.h"
#include "force/force_styles.h"
#include "modify/compute.h"
#include "modify/deck_command.h"
#include "modify/fix.h"
#include "mote/stamp.h"

namespace mote {
namespace {

/// None if the file is no plugin.
std::optional<std::string> stamp_in(const std::filesystem::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    fail("cannot read the plugin '{}': {}; check its name, and that it has been built", file.string(),
         std::strerror(errno));
  }
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) return std::nullopt;
  const std::string bytes = (std::ostringstream() << stream.rdbuf()).str();
  const std::size_t start = bytes.find(plugin_stamp.substr(0, plugin_stamp.find('\n') + 1));
  if (start == std::string::npos) return std::nullopt;
  return bytes.substr(start, bytes.find('\0', start) - start);
}

void check_stamp(const std::filesystem::path& file) {
  const std::optional<std::string> stamp = stamp_in(file);
  if (!stamp) {
    fail(
        "'{}' is no plugin of mote; name a library that was built with mote_add_plugin (LAMMPS's do not fit)",
        file.string());
  }
  std::istringstream own_lines{std::string(plugin_stamp)};
  std::istringstream its_lines(*stamp);
  for (std::string own, its; getline(own_lines, own); its.clear()) {
    getline(its_lines, its);
    if (its == own) continue;
    const auto value = [](const std::string& line) { return trimmed(line).substr(line.find(": ") + 1); };
    fail("the plugin '{}' was built for another {}:{}, where this mote has{}; build it again with this mote",
         file.string(), own.substr(0, own.find(':')), value(its), value(own));
  }
}

/// While it lasts, a registry is empty, and so collects what one library adds.
template <class Style>
class Newcomers {
 public:
  explicit Newcomers(Registry<Style>& registry)
      : registry_(registry), others_(std::exchange(registry, Registry<Style>(registry.kind()))) {}
  ~Newcomers() { registry_ = std::move(others_); }
  Newcomers(const Newcomers&) = delete;
  Newcomers& operator=(const Newcomers&) = delete;

  void add_to(std::list<Plugins::Style>& styles, const std::string& file, const void* library) const {
    for (const std::string& name : registry_.names()) {
      const auto style = std::make_shared<const Style>(registry_.find(name));
      const auto offer = [&registry = registry_, name, style](bool is_offered) {
        registry.lay_over(name, is_offered ? style.get() : nullptr);
      };
      styles.push_back({registry_.kind(), name, file, library, offer, others_.has_built_in(name)});
    }
  }

 private:
  Registry<Style>& registry_;
  Registry<Style> others_;
};

}  // namespace

Plugins::Plugins(const Communicator& comm) : comm_(comm) {
  const char* const own_path = std::getenv("MOTE_PLUGIN_PATH");
  std::istringstream folders(comm.broadcast(own_path ? own_path : ""));
  try {
    for (std::string folder; getline(folders, folder, ':');) {
      if (!folder.empty()) load_folder(folder);
    }
  } catch (const Error& error) {
    fail("MOTE_PLUGIN_PATH: {}", error.what());
  }
}

Plugins::~Plugins() {
  for (Style& style : styles_) unload(style);
}

void Plugins::load_folder(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> files;
  std::error_code problem;
  comm_.on_root([&] {
    for (const auto& entry : std::filesystem::directory_iterator(folder, problem)) {
      if (entry.path().extension() == ".so" && stamp_in(entry)) files.insert(entry);
    }
  });
  if (problem) {
    start_notes_.push_back(
        fmt::format("WARNING: cannot list '{}' of MOTE_PLUGIN_PATH: {}; name folders in it", folder.string(),
                    problem.message()));
  }
  auto file = files.begin();
  for (auto left = comm_.broadcast_value(files.size()); left > 0; --left) {
    for (Style* style : open(comm_.broadcast(comm_.is_root() ? (file++)->string() : ""))) {
      // As in PATH, the first one wins.
      const auto is_twin = [&](const Style* other) {
        return other->kind == style->kind && other->name == style->name;
      };
      if (std::ranges::any_of(loaded(), is_twin)) continue;
      start_notes_.push_back(fmt::format("Loaded {} from {}", style->label(), style->file));
      if (const auto warning = load(*style)) start_notes_.push_back("WARNING: " + *warning);
    }
  }
}

void Plugins::report_start(Log& log) const {
  for (const std::string& note : start_notes_) log.line("{}", note);
}

const void* Plugins::link(const std::filesystem::path& file) {
  check_stamp(file);
  const Newcomers fixes(fix_styles());
  const Newcomers computes(compute_styles());
  const Newcomers pairs(pair_styles());
  const Newcomers added_commands(deck_commands());
  std::list<Newcomers<ForceStyle<BondedStyle>>> bonded;
  for (const Typed kind : link_kinds) bonded.emplace_back(bonded_styles(kind));
  const std::string whole = absolute(file).lexically_normal();
  const void* const library = dlopen(absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (!library) fail("cannot load the plugin {}; build it again with this mote", dlerror());
  fixes.add_to(styles_, whole, library);
  computes.add_to(styles_, whole, library);
  pairs.add_to(styles_, whole, library);
  for (const auto& of_kind : bonded) of_kind.add_to(styles_, whole, library);
  added_commands.add_to(styles_, whole, library);
  for (Style& style : styles_)
    style.has_built_in_twin |= style.kind == "command" && commands().has_built_in(style.name);
  return library;
}

std::vector<Plugins::Style*> Plugins::open(const std::filesystem::path& file) {
  std::vector<Style*> found;
  comm_.together([&] {
    const void* const library = link(file);
    for (Style& style : styles_) {
      if (style.library == library) found.push_back(&style);
    }
    if (found.empty()) {
      fail("the plugin '{}' has no style; call register_fix, register_pair or one of their like in it",
           file.string());
    }
  });
  return found;
}

std::optional<std::string> Plugins::load(Style& style) {
  if (style.is_loaded) return std::nullopt;
  std::string replaced = style.has_built_in_twin ? "the built-in one" : "";
  for (Style* other : loaded()) {
    if (other->kind != style.kind || other->name != style.name) continue;
    replaced = "that of " + other->file;
    unload(*other);
  }
  style.offer(true);
  style.is_loaded = true;
  if (replaced.empty()) return std::nullopt;
  return fmt::format("{} of {} takes the place of {}", style.label(), style.file, replaced);
}

void Plugins::unload(Style& style) {
  style.offer(false);
  style.is_loaded = false;
}

std::vector<Plugins::Style*> Plugins::loaded() {
  std::vector<Style*> found;
  for (Style& style : styles_) {
    if (style.is_loaded) found.push_back(&style);
  }
  return found;
}

void Plugins::keep(State& state, const Disk& disk) {
  std::map<std::string, std::vector<std::string>> by_file;
  const auto label = [](const Style* style) { return style->kind + ' ' + style->name; };
  for (Style* style : loaded()) {
    // Those of MOTE_PLUGIN_PATH may be needed later on, but must not change what the job has defined.
    if (state.loads() && style->has_built_in_twin) unload(*style);
    if (!state.loads()) by_file[disk.lasting_name(style->file)].push_back(label(style));
  }
  if (state.loads() ? state.has("plugins") : !by_file.empty()) state("plugins", by_file);
  if (!state.loads()) return;
  for (const auto& [file, labels] : by_file) {
    for (Style* style : open(disk.base() / file)) {
      if (std::ranges::count(labels, label(style)) > 0) load(*style);
    }
  }
}

}  // namespace mote

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>

#include "io/image_dump.h"
#include "io/picture_formats.h"

namespace mote {
namespace {

/// Returns what has gone wrong, if anything. No shell is involved, so a name may hold any character.
std::string problem_running(std::vector<std::string> words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  pid_t child = 0;
  if (const int problem = posix_spawnp(&child, pointers[0], nullptr, nullptr, pointers.data(), environ)) {
    return fmt::format("{} cannot be started ({})", words[0], std::strerror(problem));
  }
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0 ? "" : words[0] + " has failed";
}

/// A movie cannot be cut back to a checkpoint. So the pictures go into a file that can, and become a movie at
/// the end.
class Movie final : public ImageDump {
 public:
  static Syntax syntax() {
    return syntax_with("The pictures of style image as a movie, which ffmpeg makes when the dump ends.");
  }

  Movie(const Identity& identity, const Arguments& arguments, const Context& context)
      : ImageDump(identity, arguments, context), disk_(context.disk) {}

  void keep(State& state) override {
    ImageDump::keep(state);
    state("pictures", pictures_);
  }

  void begin_run() override {
    note_place();
    ImageDump::begin_run();
  }

  void finish() override {
    if (disk_.is_trial) return;
    note_place();
    comm().on_root([&] {
      const std::string pictures = disk_.base() / pictures_;
      std::error_code unreadable;
      if (!std::filesystem::is_regular_file(pictures, unreadable)) return;
      if (std::filesystem::is_empty(pictures, unreadable) || encode(pictures)) {
        disk_.prepare_to_remove(pictures);
        std::filesystem::remove(pictures, unreadable);
      }
    });
  }

 private:
  static constexpr std::string_view ending = ".frames";

  std::string file_for(const std::string& path) override {
    if (path.find('*') != std::string::npos) fail("a movie is one file; remove the *, or use style image");
    return path + std::string(ending);
  }

  /// The deck may change its folder after the file has been opened.
  void note_place() {
    if (pictures_.empty()) pictures_ = disk_.lasting_name(path());
  }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name == "bitrate") bitrate_ = keyword.integer();
    if (keyword.name == "framerate") framerate_ = keyword.real();
    return keyword.name == "bitrate" || keyword.name == "framerate" || ImageDump::modify_style(keyword);
  }

  [[nodiscard]] std::string encoded(const Picture& picture) const override { return as_png(picture); }

  [[nodiscard]] bool encode(const std::string& pictures) const {
    const std::string movie = pictures.substr(0, pictures.size() - ending.size());
    std::vector<std::string> command =
        split(fmt::format("ffmpeg -nostdin -v error -y -f image2pipe -c:v png -framerate {} -i", framerate_));
    command.insert(command.end(), {pictures, "-r", "24", "-b:v", fmt::format("{}k", bitrate_), movie});
    disk_.prepare_to_rename_onto(movie);
    const std::string problem = problem_running(command);
    if (!problem.empty()) {
      log().warn("dump {} has made no movie, since {}; its pictures are kept, for: {}", identity().id,
                 problem, joined(command));
    }
    return problem.empty();
  }

  Disk& disk_;
  std::string pictures_;
  std::int64_t bitrate_ = 2000;
  double framerate_ = 24;
};

const bool movie_registered = dump_styles().add("movie", Style<Dump>::of<Movie>());

}  // namespace
}  // namespace mote

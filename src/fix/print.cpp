#include "comm/root_file.h"
#include "modify/fix.h"
#include "quantity/schedule.h"

namespace mote {
namespace {

class PrintFix final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Prints a text, with its $ substitutions, every N steps.",
                  {arg::integer("N").above(0).or_variable(),
                   arg::word("text").means("in quotes, so that it is substituted each time")},
                  {{"file", {arg::word("name")}, "also write it to this file"},
                   {"append", {arg::word("name")}, "the same, after what the file holds"},
                   {"screen", {arg::yes_no().otherwise("yes")}, "show it on the screen and in the log"},
                   {"title", {arg::word("text")}, "the file's first line"}});
  }

  PrintFix(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}}),
        clock_(context.system.clock),
        log_(context.log),
        quantities_(context.quantities),
        schedule_(arguments["N"]),
        text_(arguments["text"].word()),
        shows_(arguments["screen"].yes()),
        file_(RootFile::named_in(arguments, context.comm, context.disk)) {
    if (!file_) return;
    file_->write(
        (arguments.given("title") ? arguments["title"].word() : "# Fix print output for fix " + identity.id) +
        '\n');
    file_->flush();
  }

  void keep(State& state) override {
    if (!state.is_checkpoint()) return;
    state("schedule", schedule_);
    if (file_) state("file", *file_);
  }

  [[nodiscard]] bool is_due(Step step) const override { return schedule_.is_due(step); }

  void first_step() override {
    schedule_.first_step(quantities_);
    if (is_due(clock_.step())) end_of_step();
  }

  void end_of_step() override {
    const std::string line = substituted_text(text_, quantities_.variables().substitutes()) + '\n';
    if (shows_) log_.write(line);
    if (file_) {
      file_->write(line);
      file_->flush();
    }
    schedule_.advance(quantities_);
  }

 private:
  const Clock& clock_;
  Log& log_;
  Quantities& quantities_;
  Schedule schedule_;
  std::string text_;
  bool shows_;
  std::optional<RootFile> file_;
};

const bool print_registered = register_fix<PrintFix>("print");

}  // namespace
}  // namespace mote

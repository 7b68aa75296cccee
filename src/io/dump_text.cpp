// Dumps atom, custom and local: LAMMPS's own format, as text or binary.
#include "io/bytes.h"
#include "io/dump.h"
#include "io/dump_parser.h"
#include "quantity/local_values.h"

namespace mote {
namespace {

class TextDump : public Dump {
 public:
  using Dump::Dump;

 protected:
  bool modify_style(const Argument& keyword) override {
    if (keyword.name == "header") {
      has_header_ = keyword.yes();
    } else if (keyword.name == "time") {
      has_time_ = keyword.yes();
    } else if (keyword.name == "units") {
      has_units_ = keyword.yes();
    } else if (keyword.name == "types") {
      if (keyword.is("numeric")) return true;
      fail("dump_modify types labels is for xyz files; use a dump of style custom with the column typelabel");
    } else {
      return formats_.modify(keyword, column_names());
    }
    return true;
  }

  std::string file_for(const std::string& path) final { return path; }

  void write_to(RootFile& file, const Frame& frame) final {
    std::vector<std::string> headings = column_names();
    for (int column = 0; column < std::ssize(headings); ++column) {
      headings[column] = formats_.heading_of(column, headings[column]);
    }
    if (is_binary_dump(path())) return write_binary(file, frame, headings);
    if (has_header_) file.write(fmt::format("{}ITEM: {} {}\n", header(frame), label(), joined(headings)));
    write_text_rows(file, frame, formats_);
  }

 private:
  /// What the header calls the rows.
  [[nodiscard]] virtual std::string label() const { return "ATOMS"; }

  [[nodiscard]] std::string header(const Frame& frame) const {
    const Box& box = system().box;
    std::string text;
    if (has_units_ && frame.opens_file) text += fmt::format("ITEM: UNITS\n{}\n", system().units.name);
    if (has_time_) text += fmt::format("ITEM: TIME\n{:.16g}\n", system().clock.time());
    text += fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF {}\n{}\nITEM: BOX BOUNDS {}",
                        system().clock.step(), label(), frame.total_atoms, box.face_letters());
    for (int axis = 0; axis < 3; ++axis) {
      text += fmt::format("\n{:.16e} {:.16e}", box.lo()[axis], box.hi()[axis]);
    }
    return text + "\n";
  }

  [[nodiscard]] std::string binary_header(const Frame& frame, Words headings) const {
    const auto with_length = [](std::string_view text) {
      return bytes_of(static_cast<std::int32_t>(text.size())).append(text);
    };
    const Box& box = system().box;
    const std::string magic = identity().style == "atom" ? "DUMPATOM" : "DUMPCUSTOM";
    constexpr std::array<std::int32_t, 2> byte_order_and_revision{1, 2};
    constexpr std::int32_t is_tilted = 0;
    constexpr std::int32_t chunks = 1;
    std::string bytes = bytes_of(-std::ssize(magic)) + magic + bytes_of(byte_order_and_revision) +
                        bytes_of(system().clock.step()) + bytes_of(frame.total_atoms) + bytes_of(is_tilted);
    for (const char face : box.face_letters()) {
      if (face != ' ') bytes += bytes_of(static_cast<std::int32_t>(faces_by_number.find(face)));
    }
    for (int axis = 0; axis < 3; ++axis) bytes += bytes_of(box.lo()[axis]) + bytes_of(box.hi()[axis]);
    bytes += bytes_of(static_cast<std::int32_t>(headings.size()));
    bytes += with_length(has_units_ && frame.opens_file ? system().units.name : "");
    bytes += bytes_of(has_time_) + (has_time_ ? bytes_of(system().clock.time()) : "");
    return bytes + with_length(joined(headings)) + bytes_of(chunks);
  }

  void write_binary(RootFile& file, const Frame& frame, Words headings) const {
    const std::int64_t values = frame.total_atoms * std::ssize(headings);
    if (values > std::numeric_limits<std::int32_t>::max()) {
      fail("a frame of a binary dump holds at most 2^31 numbers; dump fewer columns, or text");
    }
    if (has_header_) file.write(binary_header(frame, headings));
    file.write(bytes_of(static_cast<std::int32_t>(values)));
    file.write_rows(frame.keys, [&](std::size_t row, std::string& out) {
      for (const std::vector<double>& column : frame.columns) out += bytes_of(column[row]);
    });
  }

  ColumnFormats formats_;
  bool has_header_ = true;
  bool has_time_ = false;
  bool has_units_ = false;
};

class AtomDump final : public TextDump {
 public:
  static Syntax syntax() { return Syntax("The ID, type and scaled position of each atom."); }

  AtomDump(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : TextDump(identity, context) {}

 private:
  [[nodiscard]] std::vector<std::string> column_names() const override {
    return split(
        fmt::format("id type {} {}", is_scaled_ ? "xs ys zs" : "x y z", has_images_ ? "ix iy iz" : ""));
  }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name != "scale" && keyword.name != "image") return TextDump::modify_style(keyword);
    (keyword.name == "scale" ? is_scaled_ : has_images_) = keyword.yes();
    return true;
  }

  bool is_scaled_ = true;
  bool has_images_ = false;
};

class CustomDump final : public TextDump {
 public:
  static Syntax syntax() {
    return Syntax(
        "The chosen values of each atom.",
        {arg::word("column").repeated().means(
            "c_ID, c_ID[column], f_ID, v_name, i_name, d_name, element, typelabel, proc, procp1, or: " +
            joined(AtomProperty::names()))});
  }

  CustomDump(const Identity& identity, const Arguments& arguments, const Context& context)
      : TextDump(identity, context),
        names_(context.quantities.expand_wildcards(arguments["column"].words, Quantities::Shape::per_atom)) {
    // Before there is a box, atoms have none of their style's properties yet.
    if (context.system.has_box()) static_cast<void>(columns());
  }

 private:
  [[nodiscard]] std::vector<std::string> column_names() const override { return names_; }

  std::vector<std::string> names_;
};

class LocalDump final : public TextDump {
 public:
  static Syntax syntax() {
    return Syntax(
        "Values of each bond, pair or the like. The groups of their computes choose the rows.",
        {arg::word("column").repeated().means("c_ID or c_ID[column] of a local compute, or index")});
  }

  LocalDump(const Identity& identity, const Arguments& arguments, const Context& context)
      : TextDump(identity, context) {
    for (const std::string& word : arguments["column"].words) {
      if (word == "index") {
        names_.push_back(word);
        continue;
      }
      for (const LocalValue& value : LocalValue::all_of({&word, 1}, context.quantities)) {
        names_.push_back(value.name());
        values_.push_back(value);
      }
    }
    if (values_.empty()) fail("dump local has no rows to number; add a column c_ID of a local compute");
  }

  void begin_run() override {
    for (const LocalValue& value : values_) value.check();
    TextDump::begin_run();
  }

 private:
  [[nodiscard]] std::vector<std::string> column_names() const override { return names_; }
  [[nodiscard]] bool lists_atoms() const override { return false; }
  [[nodiscard]] std::string label() const override { return label_; }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name != "label") return TextDump::modify_style(keyword);
    label_ = keyword.word();
    return true;
  }

  [[nodiscard]] Frame capture() const override {
    LocalColumns local(values_, comm());
    const std::vector<std::int64_t> numbers = local.row_numbers(comm());
    Frame frame;
    frame.total_atoms = comm().sum(std::ssize(numbers));
    frame.identifiers.resize(names_.size());
    auto next = local.columns.begin();
    for (const std::string& name : names_) {
      frame.are_integers.push_back(name == "index");
      frame.columns.push_back(name == "index" ? std::vector<double>(numbers.begin(), numbers.end())
                                              : std::move(*next++));
    }
    const int column = std::abs(sort_column()) - 1;
    const int sign = sort_column() < 0 ? -1 : 1;
    for (std::size_t row = 0; row < numbers.size(); ++row) {
      frame.keys.push_back({column < 0 ? 0 : sign * frame.columns[column][row], numbers[row]});
    }
    return frame;
  }

  std::vector<std::string> names_;
  std::vector<LocalValue> values_;
  std::string label_ = "ENTRIES";
};

const bool text_dumps_registered = dump_styles().add("atom", Style<Dump>::of<AtomDump>()) &&
                                   dump_styles().add("custom", Style<Dump>::of<CustomDump>()) &&
                                   dump_styles().add("local", Style<Dump>::of<LocalDump>());

}  // namespace
}  // namespace mote

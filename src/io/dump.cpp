#include "io/dump.h"

#include "io/dump_parser.h"
#include "io/image_keywords.h"

namespace mote {
namespace {

bool names_types(const std::string& column) { return column == "element" || column == "typelabel"; }

}  // namespace

std::string with_step(std::string path, Step step, int digits) {
  if (const std::size_t star = path.find('*'); star != std::string::npos) {
    path.replace(star, 1, fmt::format("{:0{}}", step, digits));
  }
  return path;
}

Registry<Style<Dump>>& dump_styles() {
  static Registry<Style<Dump>> styles("dump");
  return styles;
}

std::unique_ptr<Dump> Dump::make(const Identity& identity, Definition definition, const Context& context) {
  const Style<Dump>& style = dump_styles().find(identity.style);
  std::unique_ptr<Dump> dump =
      style.make(identity, style.syntax.parse("dump " + identity.style, definition.arguments), context);
  dump->definition = std::move(definition);
  return dump;
}

std::string Dump::file_for(const std::string& path) {
  if (is_binary_dump(path)) fail("only the styles atom and custom have binary dumps; choose another ending");
  return path;
}

void Dump::set_path(const std::string& path) {
  for (const std::string_view ending : {".zst", ".mpiio"}) {
    if (path.ends_with(ending)) fail("mote writes no {} dumps; choose another ending", ending);
  }
  path_ = file_for(path);
  // In LAMMPS it stands for the rank that writes, which here is always the first.
  if (const std::size_t sign = path_.find('%'); sign != std::string::npos) path_[sign] = '0';
}

const Syntax& Dump::modify_syntax() {
  static const Syntax syntax(
      "", {},
      concatenated(
          {{{"append", {arg::yes_no().otherwise("no")}, "add to the file instead of replacing it"},
            {"every", {arg::integer("N").above(0).or_variable()}, "a new interval"},
            {"first", {arg::yes_no().otherwise("no")}, "also write the first step of the first run"},
            {"delay", {arg::integer("step").otherwise("0")}, "write nothing before this step"},
            {"pad",
             {arg::integer("digits").at_least(0).at_most(40).otherwise("0")},
             "for the step in a file name with *"},
            {"sort",
             {arg::integer("column").or_word("id").or_word("off").otherwise("id")},
             "negative for descending order"},
            {"region", {arg::word("ID")}, "only the atoms in this region, or none to lift that"},
            {"thresh none", {}, "drop all thresholds"},
            {"thresh",
             {arg::word("value"), arg::choice("comparison", {"<", "<=", ">", ">=", "==", "!=", "|^"}),
              arg::real("limit")},
             "only the atoms that meet it"},
            {"element",
             {arg::word("name").repeated()},
             "one for each type: for the column element, and for xyz files"},
            {"types", {arg::choice("form", {"numeric", "labels"})}, "xyz files: in place of the elements"},
            {"unwrap", {arg::yes_no().otherwise("no")}, "styles dcd and xtc: unwrapped positions"},
            {"precision",
             {arg::real("N").at_least(10).at_most(1e6).otherwise("1000")},
             "style xtc: positions are rounded to 1 / N"},
            {"sfactor", {arg::real("factor").above(0)}, "style xtc: multiplies lengths"},
            {"tfactor", {arg::real("factor").above(0)}, "style xtc: multiplies times"},
            {"vel", {arg::yes_no().otherwise("yes")}, "style extxyz"},
            {"forces", {arg::yes_no().otherwise("yes")}, "style extxyz"},
            {"mass", {arg::yes_no().otherwise("no")}, "style extxyz"},
            {"flush", {arg::yes_no()}, "has no effect: every frame is flushed"},
            {"buffer", {arg::yes_no()}, "has no effect"},
            {"balance", {arg::yes_no()}, "has no effect"},
            {"compression_level", {arg::integer("level")}, "has no effect"},
            {"nfile", {arg::positive_int("N")}, "has no effect: all ranks write one file"},
            {"fileper", {arg::positive_int("N")}, "has no effect"},
            {"triclinic/general", {arg::yes_no()}, "has no effect: the box is orthogonal"},
            {"pbc", {arg::yes_no()}, "has no effect: positions are always wrapped"},
            {"header", {arg::yes_no().otherwise("yes")}},
            {"time", {arg::yes_no().otherwise("no")}, "add the simulated time to each header"},
            {"units", {arg::yes_no().otherwise("no")}, "name the units at the top of the file"},
            {"label",
             {arg::word("name").otherwise("ENTRIES")},
             "style local: what the header calls the rows"},
            {"scale", {arg::yes_no().otherwise("yes")}, "style atom: positions as fractions of the box"},
            {"image", {arg::yes_no().otherwise("no")}, "style atom: add the image flags"}},
           ColumnFormats::keywords(),
           image_keywords()}));
  return syntax;
}

void Dump::modify(Words words) {
  const Arguments arguments = modify_syntax().parse("dump_modify", words);
  for (const Argument& keyword : arguments.keywords()) {
    if (!modify_common(keyword) && !modify_style(keyword)) {
      fail("dump_modify {} does not apply to a dump of style {}; remove it", keyword.name, identity_.style);
    }
    // What is undone may name a region or a compute that is gone by the time of a checkpoint.
    std::erase_if(definition.amendments, [&](const Argument& earlier) {
      return keyword.name == "thresh none" ? earlier.name == "thresh"
                                           : earlier.name == keyword.name &&
                                                 (keyword.name == "region" || earlier.words == keyword.words);
    });
    definition.amendments.push_back(keyword);
  }
}

void Dump::keep(State& state) {
  bool is_open = file_.has_value();
  state("open", is_open);
  state("path", path_);
  if (state.loads()) {
    for (const Argument& keyword : definition.amendments) {
      state.require(modify_common(keyword) || modify_style(keyword), keyword.name);
    }
    if (is_open) open_file();
  }
  state("schedule", schedule);
  state("last written", last_written_);
  state("resets when written", resets_when_written_);
  if (is_open) state("file", *file_);
}

bool Dump::modify_common(const Argument& keyword) {
  const std::string& name = keyword.name;
  if (!lists_atoms() && (name == "region" || name == "element" || name.starts_with("thresh"))) return false;
  if (name == "append") {
    appends_ = keyword.yes();
  } else if (name == "every") {
    schedule = Schedule(keyword);
  } else if (name == "first") {
    writes_first_ = keyword.yes();
  } else if (name == "delay") {
    first_step_ = keyword.integer();
  } else if (name == "pad") {
    step_digits_ = keyword.small_integer();
  } else if (name == "sort") {
    const bool descends = keyword.word().starts_with('-');
    sort_column_ = keyword.is("id") || keyword.is("off")
                       ? 0
                       : IndexRange::single(keyword.word().substr(descends ? 1 : 0),
                                            static_cast<int>(column_names().size()), "column to sort by");
    if (descends) sort_column_ = -sort_column_;
  } else if (name == "region") {
    selection_ = {identity_.group.bit, system_, keyword.is("none") ? "" : keyword.word()};
  } else if (name == "element") {
    elements_ = keyword.words;
    are_elements_labels_ = false;
    if (system_.has_box()) check_elements();
  } else if (name == "thresh") {
    thresholds_.push_back(
        {AtomValue(keyword.word(), quantities_), operation_named(keyword.word(1)), keyword.real(2)});
  } else if (name == "thresh none") {
    thresholds_.clear();
  } else {
    return std::ranges::count(
               split("flush buffer pbc balance compression_level nfile fileper triclinic/general"), name) > 0;
  }
  return true;
}

void Dump::check_elements() const {
  if (elements_.empty() || std::ssize(elements_) == system_.atom_types()) return;
  fail("dump_modify element needs {} names, one for each type, not {}", system_.atom_types(),
       elements_.size());
}

void Dump::replace_elements(bool with_labels) {
  elements_.clear();
  are_elements_labels_ = with_labels;
}

bool Dump::has_elements() const {
  return are_elements_labels_ ? !system_.labels.of(Typed::atom).empty() : !elements_.empty();
}

std::vector<std::string> Dump::words_in(const std::string& column) const {
  if (!names_types(column)) return {};
  if (column == "element" && !are_elements_labels_) return elements_;
  const std::map<int, std::string>& labels = system_.labels.of(Typed::atom);
  if (labels.empty()) {
    fail("dump {} is to write type labels, and there are none; add 'labelmap atom 1 NAME ...'", identity_.id);
  }
  std::vector<std::string> words;
  for (int type = 1; type <= system_.atom_types(); ++type) {
    words.push_back(labels.contains(type) ? labels.at(type) : std::to_string(type));
  }
  return words;
}

std::vector<AtomValue> Dump::columns() const {
  std::vector<AtomValue> values;
  for (const std::string& name : column_names()) {
    values.emplace_back(names_types(name) ? "type" : name, quantities_).allow_rounding();
  }
  return values;
}

void Dump::write_text_rows(RootFile& file, const Frame& frame, const ColumnFormats& formats) const {
  const std::vector<std::string> names = column_names();
  std::vector<PrintfFormat> chosen;
  std::vector<std::vector<std::string>> words;
  for (const bool is_integer : frame.are_integers) {
    const PrintfFormat* format = formats.format_of(static_cast<int>(chosen.size()), is_integer);
    words.push_back(words_in(names[chosen.size()]));
    chosen.push_back(format ? *format : PrintfFormat(is_integer ? "%d" : "%g"));
  }
  file.write_rows(frame.keys, [&](std::size_t row, std::string& out) {
    for (std::size_t column = 0; column < chosen.size(); ++column) {
      const double value = frame.columns[column][row];
      if (!words[column].empty()) {
        out += words[column][static_cast<std::size_t>(value) - 1];
      } else if (frame.identifiers[column].empty()) {
        chosen[column].append(out, value);
      } else {
        chosen[column].append(out, frame.identifiers[column][row]);
      }
      out += column + 1 < chosen.size() ? ' ' : '\n';
    }
  });
}

void Dump::open_file() {
  if (rewrites_its_header() && (appends_ || path_.ends_with(".gz") || path_.find('*') != std::string::npos)) {
    fail("a dump of style {} is one plain, new file; remove append, .gz or the *", identity_.style);
  }
  file_.emplace(comm_, disk_, with_step(path_, system_.clock.step(), step_digits_),
                appends_ ? OutputFile::Mode::append : OutputFile::Mode::replace);
}

void Dump::begin_run() {
  selection_.check(system_);
  check_elements();
  if (lists_atoms()) {
    for (const AtomValue& value : columns()) value.check();
    for (const std::string& name : column_names()) static_cast<void>(words_in(name));
  }
  for (const Threshold& threshold : thresholds_) threshold.value.check();
  // Opening the file now shows a wrong path before the run, not hours into it.
  if (!file_ && (path_.find('*') == std::string::npos || rewrites_its_header())) open_file();
}

bool Dump::is_due(Step step) const {
  return schedule.is_due(step) || (writes_first_ && !last_written_ && step == system_.clock.run.first);
}

void Dump::write() {
  write_new_frame();
  schedule.advance(quantities_);
}

void Dump::write_new_frame() {
  const Clock& clock = system_.clock;
  const bool has_frame =
      clock.step() == last_written_ && resets_when_written_.value_or(clock.resets()) == clock.resets();
  if (clock.step() >= first_step_ && !has_frame) write_frame();
}

void Dump::write_frame() {
  const bool one_file_a_frame = path_.find('*') != std::string::npos;
  Frame frame = capture();
  frame.opens_file = one_file_a_frame || !last_written_;
  if (!file_) open_file();
  write_to(*file_, frame);
  file_->flush();
  if (one_file_a_frame) file_.reset();
  last_written_ = system_.clock.step();
  resets_when_written_ = system_.clock.resets();
}

Dump::Frame Dump::capture() const {
  std::vector<AtomValue> values = columns();
  const std::size_t column_count = values.size();
  for (const Threshold& threshold : thresholds_) values.push_back(threshold.value);
  const AtomColumns all(values, identity_.group.bit);

  std::vector<int> rows = selection_.rows(system_);
  for (std::size_t k = 0; k < thresholds_.size(); ++k) {
    const auto tested = all[column_count + k].read();
    std::erase_if(rows, [&](int i) {
      return apply(thresholds_[k].comparison, tested[i], thresholds_[k].limit, 0) == 0;
    });
  }
  Frame frame;
  frame.total_atoms = comm_.sum(std::ssize(rows));
  for (std::size_t k = 0; k < column_count; ++k) {
    frame.are_integers.push_back(values[k].is_integer());
    const auto each = all[k].read();
    std::vector<double>& column = frame.columns.emplace_back();
    for (const int i : rows) column.push_back(each[i]);
    std::vector<AtomId>& digits = frame.identifiers.emplace_back();
    if (!values[k].is_identifier()) continue;
    const std::vector<AtomId> identifiers = values[k].identifiers();
    for (const int i : rows) digits.push_back(identifiers[i]);
  }
  const auto id = system_.particles.id.read();
  const bool by_column = sort_column_ != 0 && std::abs(sort_column_) <= std::ssize(frame.columns);
  frame.keys.reserve(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    RowKey& key = frame.keys.emplace_back(RowKey{0, id[rows[k]]});
    if (!by_column) continue;
    const int column = std::abs(sort_column_) - 1;
    const int sign = sort_column_ < 0 ? -1 : 1;
    key.value = sign * frame.columns[column][k];
    if (frame.identifiers[column].empty()) continue;
    key.remainder = sign * frame.identifiers[column][k] - static_cast<AtomId>(key.value);
  }
  return frame;
}

}  // namespace mote

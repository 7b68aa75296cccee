// The sections of a data file. data_entries.cpp reads their lines.
#include "io/data_parser.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"

namespace mote {

DataParser::DataParser(const std::string& path, AtomStyle style, const Box& box,
                       std::vector<ExtraSection> extras)
    : file_(path),
      style_(std::move(style)),
      column_advice_(
          fmt::format("; atom_style {} has the columns '{}'", style_.name, joined(style_.data_columns))),
      box_(box),
      extras_(std::move(extras)),
      line_(file_, std::bind_front(&DataParser::is_label, this)),
      line_after_title_(file_, std::bind_front(&DataParser::is_label, this)) {
  const std::vector<std::string> in_order =
      split("id mol type q x y z mux muy muz diameter ellipsoidflag density rho");
  for (const std::string& name : style_.data_columns) {
    columns_.push_back(static_cast<AtomColumn>(std::ranges::find(in_order, name) - in_order.begin()));
  }
  std::string_view title;
  if (!file_.read_line(title)) fail("'{}' is empty; check the file name", path);
  header_ = read_data_header(line_, style_, box_.dimension, warnings_);
  forms_ = section_forms();
  try {
    box_.define(header_.bounds);
  } catch (const Error& error) {
    fail("{}: {}", path, error.what());
  }
}

std::map<std::string, DataParser::SectionForm> DataParser::section_forms() const {
  using enum Content;
  const std::int64_t types = header_.types[Typed::atom];
  std::map<std::string, SectionForm> forms{{"Atoms", {atoms, header_.atoms}},
                                           {"Velocities", {velocities, header_.atoms}},
                                           {"Ellipsoids", {ellipsoids, header_.ellipsoids}},
                                           {"Masses", {by_type, types}},
                                           {"Pair Coeffs", {by_type, types}},
                                           {"PairIJ Coeffs", {by_pair, types * (types + 1) / 2}},
                                           {"Atom Type Labels", {labels, types}},
                                           // The cross terms of class 2, whose styles mote refuses.
                                           {"BondBond Coeffs", {unused, header_.types[Typed::angle]}},
                                           {"BondAngle Coeffs", {unused, header_.types[Typed::angle]}},
                                           {"AngleAngle Coeffs", {unused, header_.types[Typed::improper]}}};
  for (const std::string& term :
       split("MiddleBondTorsion EndBondTorsion AngleTorsion AngleAngleTorsion BondBond13")) {
    forms[term + " Coeffs"] = {unused, header_.types[Typed::dihedral]};
  }
  for (const Typed kind : link_kinds) {
    const bool is_used = style_.has(kind);
    forms[title_of(kind) + 's'] = {links, header_.links[kind], kind};
    forms[title_of(kind) + " Coeffs"] = {is_used ? by_type : unused, header_.types[kind], kind};
    forms[label_section_of(kind)] = {is_used ? labels : unused, header_.types[kind], kind};
  }
  for (const ExtraSection& section : extras_) forms[section.name] = {extras, header_.atoms};
  return forms;
}

bool DataParser::is_label(std::string_view word, std::size_t column) const {
  return (form_.content == Content::labels && column == 1) || labels_.find(form_.typed, word);
}

bool DataParser::is_title(const DataLine& line) const {
  const bool is_open = lines_read_ < form_.lines;
  if (line[0] == "\x1a") return true;  // the end of a file from DOS
  // The ID of a fix, and so its section, may be a number.
  if (!line.begins_with_name()) return line.size() == 1 && forms_.contains(std::string(line[0]));
  if (!is_open || forms_.contains(line.words_from(0))) return true;
  const bool begins_with_type = form_.content == Content::by_type || form_.content == Content::by_pair;
  return form_.content != Content::unused && !(begins_with_type && labels_.find(form_.typed, line[0]));
}

bool DataParser::read(DataBatch& batch) {
  constexpr std::size_t batch_size = 32768;
  batch = {};
  for (std::size_t lines = 0; line_.size() > 0 && lines < batch_size; ++lines) {
    if (is_title(line_)) {
      begin_section(batch);
      continue;
    }
    read_entry(line_, batch);
    line_.read();
  }
  if (line_.size() > 0) return true;
  end_section(batch);
  check_sections();
  return false;
}

// As in LAMMPS, a file may close with a word such as END.
void DataParser::pass_unknown_title() {
  if (lines_read_ + has_line_after_title_ < form_.lines) {
    line_.refuse(fmt::format("a line of section {} must begin with a number, not '{}'", section_,
                             line_[0].substr(0, 80)));
  }
  const std::string name = line_.words_from(0).substr(0, 80);
  const std::string place = line_.located("");
  if (!line_.read())
    return warnings_.push_back(place + "the last line belongs to no section, and is skipped");
  std::vector<std::string> known;
  for (const auto& [title, form] : forms_) known.push_back(title);
  fail("{}mote has no section '{}'; {}", place, name,
       suggestion(
           name, known,
           fmt::format("if it belongs to a fix property/atom, add 'fix ID NULL {}' to read_data", name)));
}

void DataParser::begin_section(DataBatch& batch) {
  const std::string name = line_.words_from(0);
  if (!forms_.contains(name)) return pass_unknown_title();
  end_section(batch);
  const std::vector<std::string> hint = split(line_.comment());
  if (!style_hints_.emplace(name, hint.empty() ? "" : hint[0]).second) {
    line_.refuse(fmt::format("section {} comes twice; merge the two", name));
  }
  section_ = name;
  form_ = forms_.at(name);
  section_line_ = line_.number();
  lines_read_ = 0;
  pass_line_after_title();
}

// LAMMPS skips this line, whatever it holds. Files that are typed by hand often begin their entries there, so
// it is put aside, and counts if the section turns out to lack one.
void DataParser::pass_line_after_title() {
  line_.read_any();
  if (line_.size() > 0 && form_.lines == 0 && forms_.contains(line_.words_from(0))) return;
  has_line_after_title_ = line_.size() > 0 && form_.lines > 0 && !is_title(line_) &&
                          (to_real(line_[0]) || labels_.find(form_.typed, line_[0]));
  if (has_line_after_title_) line_after_title_.assign(line_);
  line_.read();
}

void DataParser::end_section(DataBatch& batch) {
  if (std::exchange(has_line_after_title_, false)) {
    if (lines_read_ < form_.lines) {
      read_entry(line_after_title_, batch);
    } else {
      warnings_.push_back(
          line_after_title_.located(fmt::format("the line after the title {} is skipped, as in LAMMPS; if it "
                                                "is an entry, put a blank line before it "
                                                "and raise the count in the header",
                                                section_)));
    }
  }
  if (lines_read_ == form_.lines) return;
  fail("{}:{}: section {} has {} lines, but the header promises {}; {}", file_.path(), section_line_,
       section_, lines_read_, form_.lines,
       line_.size() == 0 ? "the file may be cut short, or the count wrong" : "correct the count there");
}

void DataParser::check_sections() const {
  std::vector<std::pair<std::string, std::int64_t>> counts{{"Atoms", header_.atoms}};
  for (const Typed kind : link_kinds) counts.emplace_back(title_of(kind) + 's', header_.links[kind]);
  counts.emplace_back("Ellipsoids", header_.ellipsoids);
  for (const auto& [section, count] : counts) {
    if (count > 0 && !style_hints_.contains(section)) {
      line_.refuse(
          fmt::format("the file ends without a section {}, though its header counts {}; it may be cut short",
                      section, count));
    }
  }
}

}  // namespace mote

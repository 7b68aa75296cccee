#include "io/thermo.h"

#include <algorithm>

namespace mote {

Thermo::Thermo(const Context& context)
    : clock_(context.system.clock),
      box_(context.system.box),
      comm_(context.comm),
      log_(context.log),
      quantities_(context.quantities) {
  use_default_columns(Layout::one);
}

Thermo::Layout Thermo::layout_named(std::string_view name) {
  if (name == "multi") return Layout::multi;
  return name == "yaml" ? Layout::yaml : Layout::one;
}

void Thermo::use_default_columns(Layout layout) {
  const std::string energies = " ebond eangle edihed eimp evdwl ecoul elong press";
  const std::string lead = layout == Layout::multi ? "etotal ke temp pe" : "step temp ke pe";
  set_columns(split(layout == Layout::one ? "step temp epair emol etotal press" : lead + energies), layout);
  may_add_volume_ = layout != Layout::yaml;
}

void Thermo::set_columns(Words names, Layout layout) {
  columns_.clear();
  for (const std::string& name : quantities_.expand_wildcards(names, Quantities::Shape::scalar)) {
    if (const ThermoKeyword* keyword = ThermoKeyword::find(name)) {
      columns_.push_back({name, keyword});
    } else if (const std::optional<Reference> reference = Reference::parse(name)) {
      // As in LAMMPS, a variable may be defined later.
      if (reference->kind != Reference::Kind::variable) {
        quantities_.check(*reference, Quantities::Shape::scalar);
      }
      columns_.push_back({name, nullptr, *reference});
    } else {
      fail("mote has no thermo keyword '{}'; {}", name,
           suggestion(name, ThermoKeyword::names(), "other values are written c_ID, f_ID or v_name"));
    }
  }
  layout_ = layout;
  may_add_volume_ = false;
  formats_ = {};
  amendments_.clear();
  quantities_.thermo.settings = {};
}

std::vector<Keyword> Thermo::keywords() {
  return concatenated(
      {{{"line", {arg::choice("layout", {"one", "multi", "yaml"})}},
        {"flush", {arg::yes_no()}, "has no effect: every row is flushed"},
        {"warn",
         {arg::integer("N").at_least(0).or_word("ignore").or_word("reset").or_word("default").or_word(
             "always")},
         "has no effect: every warning is shown"},
        {"lost/bond",
         {arg::choice("policy", {"error", "warn", "ignore"})},
         "has no effect: losing a bonded atom is always an error"},
        {"triclinic/general", {arg::yes_no()}, "has no effect: the box is orthogonal"}},
       ColumnFormats::keywords()});
}

void Thermo::keep(State& state) {
  std::vector<std::string> names;
  for (const Column& column : columns_) names.push_back(column.name);
  std::vector<Argument> amendments = amendments_;
  state("columns", names);
  state("amendments", amendments);
  if (state.loads()) {
    set_columns(names, layout_);
    for (const Argument& keyword : amendments) modify(keyword);
  }
  state("layout", layout_);
  state("may add volume", may_add_volume_);
  state("settings", quantities_.thermo.settings);
  state("schedule", schedule);
}

void Thermo::modify(const Argument& keyword) {
  amendments_.push_back(keyword);
  if (keyword.name == "line") layout_ = layout_named(keyword.word());
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(column.name);
  formats_.modify(keyword, names);
}

void Thermo::begin_run() {
  if ((box_.shrinks() || quantities_.thermo.modify.changes_box()) && std::exchange(may_add_volume_, false)) {
    columns_.push_back({"vol", ThermoKeyword::find("vol")});
  }
  for (const Column& column : columns_) {
    if (!column.keyword) quantities_.check(column.reference, Quantities::Shape::scalar);
  }
  quantities_.thermo.last_row = {clock_.step(), 0};
}

void Thermo::first_step() {
  // A run without steps has its one row in any case.
  if (clock_.step() < clock_.run.last) schedule.first_step(quantities_);
}

bool Thermo::is_due(Step step) const {
  return step == clock_.run.first || step == clock_.run.last || schedule.is_due(step);
}

void Thermo::write() {
  const Step step = clock_.step();
  const std::string text = row();
  if (step == clock_.run.first) write_header();
  log_.write(text);
  if (step == clock_.run.last && layout_ == Layout::yaml) log_.write("...\n");
  comm_.together([&] { log_.flush(); });

  quantities_.thermo.last_row = {step, ThermoKeyword::find("cpu")->value(quantities_.thermo)};
  schedule.advance(quantities_);
}

double Thermo::value_of(const Column& column) {
  if (column.keyword) return column.keyword->value(quantities_.thermo);
  const bool is_extensive = quantities_.check(column.reference, Quantities::Shape::scalar);
  return quantities_.scalar(column.reference, Quantities::Missing::zero) /
         (is_extensive ? quantities_.thermo.normaliser() : 1);
}

std::string Thermo::heading(int index) const {
  const Column& column = columns_[index];
  return formats_.heading_of(index, column.keyword ? column.keyword->heading : column.name);
}

std::string Thermo::cell(int index) {
  const Column& column = columns_[index];
  const double value = value_of(column);
  if (const PrintfFormat* format = formats_.format_of(index, column.is_integer())) return (*format)(value);
  const auto integer = column.is_integer() ? static_cast<std::int64_t>(value) : 0;
  switch (layout_) {
    case Layout::one:
      return column.is_integer() ? fmt::format("{:10} ", integer) : fmt::format("{:< 14.8g}", value);
    case Layout::multi:
      return column.is_integer() ? fmt::format("{:14}", integer) : fmt::format("{:14.4f}", value);
    default: return column.is_integer() ? fmt::format("{}", integer) : fmt::format("{:.15g}", value);
  }
}

std::string Thermo::header() const {
  if (layout_ == Layout::multi) return {};
  std::string text;
  for (int k = 0; k < std::ssize(columns_); ++k) {
    text += layout_ == Layout::yaml ? fmt::format("'{}', ", heading(k))
                                    : fmt::format("{:^{}} ", heading(k), columns_[k].is_integer() ? 11 : 14);
  }
  if (layout_ == Layout::yaml) return fmt::format("---\nkeywords: [{}]\ndata:\n", text);
  text.back() = '\n';
  return text;
}

std::string Thermo::row() {
  std::vector<std::string> cells;
  cells.reserve(columns_.size());
  for (int k = 0; k < std::ssize(columns_); ++k) cells.push_back(cell(k));
  if (layout_ == Layout::one) return joined(cells) + "\n";
  if (layout_ == Layout::yaml) return fmt::format("  - [{}, ]\n", joined(cells, ", "));

  std::string text = fmt::format("------------ Step {:14} ----- CPU = {:12.7g} (sec) -------------",
                                 clock_.step(), ThermoKeyword::find("cpu")->value(quantities_.thermo));
  for (int k = 0; k < std::ssize(cells); ++k) {
    text += fmt::format("{}{:<8} = {} ", k % 3 == 0 ? "\n" : "", heading(k), cells[k]);
  }
  text.back() = '\n';
  return text;
}

}  // namespace mote

#pragma once

#include "io/column_formats.h"
#include "quantity/schedule.h"
#include "run/output.h"

namespace mote {

/// The table of thermodynamic values in the log, in LAMMPS's layouts.
class Thermo final : public Output {
 public:
  enum class Layout { one, multi, yaml };
  static Layout layout_named(std::string_view name);

  explicit Thermo(const Context& context);

  Schedule schedule;

  /// Chooses the columns, and puts all that thermo_modify can set back to its default.
  void set_columns(Words names, Layout layout);
  void use_default_columns(Layout layout);

  /// The thermo_modify keywords about looks, and their effect.
  static std::vector<Keyword> keywords();
  void modify(const Argument& keyword);

  void keep(State& state);

  void write_header() { log_.write(header()); }

  void begin_run() override;
  void first_step() override;
  [[nodiscard]] bool is_due(Step step) const override;
  void write() override;

 private:
  struct Column {
    std::string name;
    const ThermoKeyword* keyword = nullptr;
    Reference reference = {};

    [[nodiscard]] bool is_integer() const { return keyword && keyword->kind == ThermoKeyword::Kind::integer; }
  };

  double value_of(const Column& column);
  [[nodiscard]] std::string heading(int index) const;
  std::string cell(int index);
  [[nodiscard]] std::string header() const;
  std::string row();

  const Clock& clock_;
  const Box& box_;
  const Communicator& comm_;
  Log& log_;
  Quantities& quantities_;
  std::vector<Column> columns_;
  Layout layout_ = Layout::one;
  ColumnFormats formats_;
  std::vector<Argument> amendments_;
  bool may_add_volume_ = false;  // the default columns do if the box can change
};

}  // namespace mote

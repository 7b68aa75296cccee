#include "force/hybrid_links.h"

namespace mote {
namespace {

bool register_hybrid_links(Typed kind) {
  return bonded_styles(kind).add(
      "hybrid",
      {Syntax(fmt::format("Gives each {} type one of several styles.", name_of(kind)),
              {arg::word("style").repeated().means("each followed by its own arguments")}),
       Syntax("", {arg::word("style").means("or none"), arg::word("coefficient").optional().repeated()}),
       [kind](const StyleOrigin& origin) { return std::make_unique<HybridLinks>(kind, origin.comm); }});
}

const bool hybrid_links_registered = std::ranges::all_of(link_kinds, register_hybrid_links);

}  // namespace

HybridLinks::HybridLinks(Typed kind, const Communicator& comm, Part only_part) : kind_(kind), comm_(comm) {
  if (only_part.style) parts_.push_back(std::move(only_part));
}

std::vector<Words> HybridLinks::split_into_parts(const Registry<ForceStyle<BondedStyle>>& styles,
                                                 Words words) {
  std::vector<Words> parts;
  while (!words.empty()) {
    const Syntax syntax = styles.has(words[0]) ? styles.find(words[0]).settings : Syntax();
    const auto is_argument = [&](std::size_t k) {
      return !styles.has(words[k]) && (k <= syntax.parameters().size() || to_real(words[k]) ||
                                       std::ranges::count(syntax.keywords(), words[k], &Keyword::name) > 0);
    };
    std::size_t length = 1;
    while (length < words.size() && is_argument(length)) ++length;
    parts.push_back(words.first(length));
    words = words.subspan(length);
  }
  return parts;
}

std::vector<const HybridLinks::Part*> HybridLinks::parts() const {
  std::vector<const Part*> all;
  for (const Part& part : parts_) all.push_back(&part);
  return all;
}

HybridLinks::Part* HybridLinks::sole_part() {
  const auto is_none = [](const auto& entry) { return entry.second == no_part; };
  return parts_.size() == 1 && std::ranges::none_of(part_by_type_, is_none) ? parts_.data() : nullptr;
}

std::string HybridLinks::style_of(int type) const {
  const Part* part = part_for(type);
  return part ? part->name : "none";
}

void HybridLinks::configure(const Arguments& settings) {
  parts_.clear();
  part_by_type_.clear();
  for (const Words words : split_into_parts(bonded_styles(kind_), settings["style"].words)) {
    const std::string_view name = without_suffix(words[0]);
    if (name == "hybrid" || name == "none" || std::ranges::count(parts_, name, &Part::name) > 0) {
      fail("{}_style hybrid lists each of its styles once, and neither hybrid nor none; remove '{}'",
           name_of(kind_), words[0]);
    }
    Part part;
    const Arguments own = part.choose(bonded_styles(kind_), name, words.subspan(1), comm_);
    part.style->configure(own);
    parts_.push_back(std::move(part));
  }
}

int HybridLinks::index_of(std::string_view style) const {
  if (style == "none") return no_part;
  std::vector<std::string> names;
  for (const Part& part : parts_) {
    if (part.name == style) return static_cast<int>(names.size());
    names.push_back("'" + part.name + "'");
  }
  fail("with {}_style hybrid, the coefficients follow the name of one of its styles; put {} after the type",
       name_of(kind_), listed(names));
}

void HybridLinks::set_coefficients(IndexRange types, Words values) {
  const std::string_view style = values.empty() ? "" : without_suffix(values[0]);
  if (style == "skip" && kind_ != Typed::bond) return;
  const int index = index_of(style);
  if (index != no_part) parts_[index].style->set_coefficients(types, values.subspan(1));
  for (int type = types.first; type <= types.last; ++type) part_by_type_[type] = index;
}

void HybridLinks::keep(State& state) {
  state.each("parts", parts_, [&](State& part_state, Part& part) {
    part.keep(part_state, bonded_styles(kind_), comm_);
    state.require(part.style && part.name != "hybrid", "parts");
  });
  state("part by type", part_by_type_);
  for (const auto& [type, index] : part_by_type_) {
    state.require(index >= no_part && index < std::ssize(parts_), "part by type");
  }
}

const HybridLinks::Part* HybridLinks::part_for(int type) const {
  if (const auto given = part_by_type_.find(type); given != part_by_type_.end()) {
    return given->second == no_part ? nullptr : &parts_[given->second];
  }
  if (parts_.size() == 1) return parts_.data();
  fail("{0}_style hybrid has no style for type {1}; add '{0}_coeff {1} STYLE ...' or '{0}_coeff {1} none'",
       name_of(kind_), type);
}

bool HybridLinks::turns_dipoles() const {
  return std::ranges::any_of(parts_, [](const Part& part) { return part.style->turns_dipoles(); });
}

void HybridLinks::prepare(const LinkSetting& setting) {
  for (const Part& part : parts_) {
    LinkSetting own = setting;
    own.covered.resize(setting.types + 1);
    for (int type = 1; type <= setting.types; ++type) own.covered[type] = part_for(type) == &part ? 1 : 0;
    part.style->prepare(own);
  }
}

std::vector<double*> HybridLinks::adjustable(std::string_view /*name*/, IndexRange /*types*/) {
  throw std::logic_error("only the parts of a hybrid style have coefficients");
}

double HybridLinks::rest_length(int type) const {
  const Part* part = part_for(type);
  return part ? part->style->rest_length(type) : 0;
}

BondLimits HybridLinks::limits(int type) const {
  const Part* part = part_for(type);
  return part ? part->style->limits(type) : BondLimits{};
}

BondedOutcome HybridLinks::add_forces(const ForcePass& pass, const LinkList& list) const {
  BondedOutcome all;
  for (const Part& part : parts_) all.merge(part.style->add_forces(pass, list));
  return all;
}

void HybridLinks::probe(const Rows<LinkProbe>& links) const {
  for (const Part& part : parts_) part.style->probe(links);
}

}  // namespace mote

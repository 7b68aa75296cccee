#include "command/command.h"

namespace mote {
namespace {

void define_index_variable(Job& job, const Arguments& arguments) {
  job.variables.define_index(arguments["name"].word(), arguments["value"].words);
}

void define_equal_variable(Job& job, const Arguments& arguments) {
  job.variables.define_equal(arguments["name"].word(), arguments["formula"].word(), job.where);
}

const bool variable_registered = commands().add({
    {"variable", define_index_variable, Stage::any, Effect::keeps_forces,
     Syntax("Defines a text, unless the variable exists; so -var overrides it.",
            {arg::id("name"), arg::literal("index"), arg::word("value").repeated()})},
    {"variable", define_equal_variable, Stage::any, Effect::keeps_forces,
     Syntax(
         "Defines a formula, which is evaluated at each use.",
         {arg::id("name"), arg::literal("equal"), arg::word("formula").means("in quotes if it has spaces")})},
});

}  // namespace
}  // namespace mote

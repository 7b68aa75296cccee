#include "command/command.h"
#include "method/balancing.h"

namespace mote {
namespace {

void accept_balance(Job& job, const Arguments& arguments) { warn_of_balancing_output(arguments, job.log); }

Keyword cuts_along(std::string axis) {
  return {std::move(axis), {arg::real("cut").above(0).at_most(1).or_word("uniform").repeated()}};
}

const bool balance_registered = commands().add({
    {"balance", accept_balance, Stage::after_box, Effect::changes_settings,
     Syntax("Has no effect: the subdomains are always equal.", {arg::real("threshold")},
            concatenated({{cuts_along("x"), cuts_along("y"), cuts_along("z")}, balancing_keywords()}))},
});

}  // namespace
}  // namespace mote

// What the operator makes public.

#include "tools/app/operations/subjects.hpp"
#include "tools/app/publishing/publishing.hpp"

namespace tuos {
namespace {

PublicScope public_scope(const Call& call) {
  const std::string named = call.text("period");
  if (const auto period = Period::parse(named)) return {*period, call.date("day")};
  const auto day = Date::parse(named);
  if (!day)
    throw UsageError("'{}' is neither a period, such as 2026-06, nor a day, such as 2026-06-25", printable(named));
  if (call.date("day").value_or(*day) != *day) throw UsageError("name one day, and not two");
  return {Period::containing(*day), day};
}

Reply do_publish(const Call& call) {
  const PublishRequest request{public_scope(call), call.text("out"), call.text("key"), call.text("reason")};
  return publish(call.session(), request);
}

Reply do_publications(const Call& call) { return list_publications(call.view()); }

}  // namespace

std::vector<Operation> publishing_operations() {
  return {
      step("publish", "Write and record the public files of a period or a day", "2026-06 --out public",
           {argument("period", Takes::text, "A billing period, or a trading day").called("PERIOD").like("2026-06"),
            usual::only_day, option("out", Takes::folder, "The folder that holds all publications").required(),
            option("key", Takes::file, "A private key, to add a signed checkpoint of the log"),
            usual::reason.optional().saying("Why there is a new version; the public sees it")},
           do_publish)
          .slow(),
      question("publications", "List the versions that were published", "", {}, do_publications),
  };
}

}  // namespace tuos

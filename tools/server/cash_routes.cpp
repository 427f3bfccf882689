// Routes about money, security and notices.

#include "events/cash_events.hpp"
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/prudential/exposure.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/io/documents/letter.hpp"
#include "tools/server/route.hpp"

namespace tuos {
namespace {

Reply get_prudential(const Call& call) {
  const std::string member = call.member();
  const Moment at = call.session.settings.at;
  return member.empty() ? prudential_report(call.view, at) : explain_prudential(call.view, member, at);
}

Reply get_exposure(const Call& call) { return exposure_report(call.view, call.member(), call.session.settings.at); }

Reply get_ledger(const Call& call) {
  const std::string member = call.member();
  return member.empty() ? ledger_balances(call.view, {call.session.settings.at})
                        : member_history(call.view, member, {call.session.settings.at});
}

Reply get_notices(const Call& call) { return list_notices(call.session, {.member = call.member()}, true); }

Reply get_letter(const Call& call) {
  const Position position = call.given.whole("notice", 1).value();
  for (const auto& [member, notices] : call.view.cash().notices) {
    for (Timed<Notice> notice : notices) {
      if (notice.event != position || !call.viewer.sees_member(member)) continue;
      notice.due = read_notice(call.session.log().at(position)).due;
      Reply reply;
      reply.report.document = pdf_of(notice_document(notice, call.session.log().head(notice.batch - 1),
                                                     letterhead_of(call.session.view(), notice)));
      reply.file_name = fmt::format("{}-{}.pdf", name_of(notice.kind), position);
      return reply;
    }
  }
  throw HttpFault{404, "there is no such notice for you to see"};
}

}  // namespace

std::vector<Endpoint> cash_endpoints() {
  const RouteField member{"member", "BANAAG", "A member; a member's own token needs none"};
  const std::vector<Role>& parties = roles::staff_and_members;
  return {
      {"/prudential",
       "Security",
       "Exposure against security, for all members or one in detail",
       parties,
       {member},
       get_prudential},
      {"/exposure",
       "Exposure",
       "Exposure by day, with trading that is not yet billed",
       parties,
       {member},
       get_exposure,
       Work::settling},
      {"/ledger", "Ledger", "All members' balances, or one member's account", parties, {member}, get_ledger},
      {"/notices", "Notices", "The margin calls and other notices that were issued", parties, {member}, get_notices},
      {"/notices/letter",
       "Letter",
       "A notice as a PDF",
       parties,
       {{"notice", "1472", "The notice's number", true}},
       get_letter,
       Work::quick,
       Gives::file},
  };
}

}  // namespace tuos

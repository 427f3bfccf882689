#include "tools/app/prudential/notice_letters.hpp"

#include "billing/prudential/maximum_exposure.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/prudential/exposure.hpp"

namespace tuos {
namespace {

/// A released letter keeps its bytes.
bool has_name_and_figures(const Timed<Notice>& notice) { return notice.calculation >= 3; }

}  // namespace

NoticeLetters::Basis::Basis(const LogView& view, const Head& log_head, Moment time)
    : then(view),
      head(log_head),
      at(time),
      books(books_of(then)),
      ledger([this] { return Ledger::as_known(books, at); }),
      names([this] { return then.reference().parties.member_names(); }) {}

const NoticeLetters::Basis& NoticeLetters::basis_at(Position position, Moment at) {
  if (!basis_ || basis_->head.position != position || basis_->at != at)
    basis_ = std::make_unique<const Basis>(now_.at(position), log_.head(position), at);
  return *basis_;
}

Timed<Notice> NoticeLetters::as_issued(Timed<Notice> notice) const {
  if (notice.event <= now_.position()) notice.due = read_notice(event_in(now_, notice.event)).due;
  return notice;
}

Letterhead NoticeLetters::letterhead(const Timed<Notice>& notice) {
  const Basis& basis = basis_at(notice.batch - 1, notice.at);
  Letterhead head(basis.then.reference().tax, notice.member, true);
  return has_name_and_figures(notice) ? head.naming(value_in(*basis.names, notice.member)) : head;
}

Table NoticeLetters::figures(const Basis& basis, const std::string& member, bool of_maximum) {
  Table table = prudential_figures(basis.books, *basis.ledger, member, basis.at, false)
                    .view({"figure", "item", "amount", "note"});
  table.drop_rows([&](const std::vector<std::string>& row) {
    return row[0] != "trading limit" && row[0].starts_with("maximum") != of_maximum;
  });
  return table;
}

Table NoticeLetters::figures(const Timed<Notice>& notice) {
  using enum NoticeKind;
  if (!has_name_and_figures(notice)) return {};
  return figures(basis_at(notice.batch - 1, notice.at), notice.member,
                 notice.kind == assessment || notice.kind == top_up || notice.kind == replacement);
}

Document NoticeLetters::document(const Timed<Notice>& notice) {
  const Head head = basis_at(notice.batch - 1, notice.at).head;
  return notice_document(as_issued(notice), head, letterhead(notice), figures(notice));
}

std::string NoticeLetters::text(const Timed<Notice>& notice) {
  const Head head = basis_at(notice.batch - 1, notice.at).head;
  return notice_letter(as_issued(notice), head, letterhead(notice), figures(notice));
}

Document NoticeLetters::end_of_exemption(const Timed<MemberRuling>& ruling) {
  const Basis& basis = basis_at(ruling.event, ruling.at);
  const MaximumExposure maximum = maximum_exposure(basis.books, ruling.member, ruling.at.date().year());
  Document letter{
      .title = "Cancellation of your exemption from security",
      .clause = "WESM Rules 3.15.2.3",
      .reference = fmt::format("Letter {}", ruling.event),
      .fields = {{"To", ruling.member}, {"Letter", std::to_string(ruling.event)}, {"Issued", ruling.at.text()}},
      .provenance = {{"Log position", std::to_string(basis.head.position)}, {"Log root", to_hex(basis.head.root)}}};
  Letterhead(basis.then.reference().tax, ruling.member, true)
      .naming(value_in(*basis.names, ruling.member))
      .add_to(letter);
  if (!maximum.basis.empty()) letter.headline = {"Your maximum exposure", pesos(maximum.amount), ""};
  letter.body.say(fmt::format("We cancel your exemption from providing security, from {}. Our reason: {}",
                              ruling.at.text(), ruling.reason));
  letter.body.say(
      "Your valid security must now cover your maximum exposure. A notice will say what is lacking, and by when.");
  close_letter(letter, figures(basis, ruling.member, true));
  return letter;
}

}  // namespace tuos

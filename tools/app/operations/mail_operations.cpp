// Letters, and sending them by email.

#include "tools/app/mail/courier.hpp"
#include "tools/app/mail/mail_settings.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/operations/usual_fields.hpp"

namespace tuos {
namespace {

Reply do_letters(const Call& call) {
  return list_letters(call.log(), call.view(), call.member(), call.at().date(), call.text("out"));
}

Reply do_one_letter(const Call& call) {
  const Date today = call.at().date();
  const Letter letter = find_letter(call.view(), *call.whole("letter"), call.member(), today);
  Reply reply;
  reply.report.document = pdf_of(LetterWriter(call.log(), call.view()).document(letter, today));
  reply.file_name = fmt::format("{}-{}-{}.pdf", letter.member, name_of(letter.kind), letter.event);
  return reply;
}

Reply do_mail_start(const Call& call) { return start_mail(call.session(), call.text("from"), call.text("site")); }
Reply do_mail_stop(const Call& call) { return stop_mail(call.session(), call.text("reason")); }

Reply do_mail_list(const Call& call) {
  Reply reply = list_outbox(call.view(), call.at().date());
  reply.links = {{"Record another delivery", "/mail/dismiss"},
                 {"Add or end a contact", "/member/contact"},
                 {"Letters", "/letters"}};
  if (mail_setting_of(call.view()).on) reply.links.push_back({"Turn mail off", "/mail/stop"});
  return reply;
}

Reply do_mail_send(const Call& call) {
  const SmtpServer server = smtp_server_of(call);
  if (call.has("dry_run")) {
    Report report = list_outbox(call.view(), call.at().date());
    report.announce("Dry run: nothing was sent or recorded.");
    return report;
  }
  const auto clock = [&] { return call.settings().request.dated ? call.at() : clock_now(); };
  return Courier(call.session(), server, clock).send_waiting();
}

Reply do_mail_dismiss(const Call& call) {
  return dismiss_mail(call.session(), call.text("member"), call.whole("letter"), call.text("reason"));
}

}  // namespace

SmtpServer smtp_server_of(const Call& call) {
  const char* password = std::getenv("TUOS_SMTP_PASSWORD");
  SmtpServer server{call.text("smtp"), password == nullptr ? "" : password, call.text("smtp_ca")};
  server.timeout_seconds = static_cast<int>(call.whole("smtp_timeout").value_or(server.timeout_seconds));
  [[maybe_unused]] const Smtp usable(server);
  return server;
}

std::vector<Operation> mail_operations() {
  constexpr Field letter = argument("letter", Takes::position, "The letter's number").like("1502");
  return {
      question("letters", "The notices and decisions that went to members, and when each was received",
               "BANAAG --out letters", {usual::any_member, option("out", Takes::folder, "Write each there as a PDF")},
               do_letters)
          .open_to(OpenTo::members),
      page("letter", "A letter as a PDF", {letter, usual::only_member.saying("Whose, if it went to several")},
           do_one_letter)
          .giving(Gives::file)
          .titled("One letter")
          .open_to(OpenTo::members),
      group("mail", "Send members their statements and letters by email"),
      step("mail start", "Email the letters that arise from now on",
           "--from billing@market.example --site https://billing.market.example",
           {option("from", Takes::id, "The sender's address")
                .called("ADDRESS")
                .like("billing@market.example")
                .required(),
            option("site", Takes::text, "Where members reach the site, for links")
                .called("URL")
                .like("https://billing.market.example")},
           do_mail_start)
          .titled("Turn mail on"),
      step("mail stop", "Email nothing more", R"(--reason "We go back to couriers")", {usual::reason}, do_mail_stop)
          .titled("Turn mail off"),
      question("mail list", "The outbox: what waits, and what has failed", "", {}, do_mail_list).titled("Outbox"),
      step("mail send", "Send what waits, once, as `serve --smtp` does all the time; exits 3 if any of it fails",
           "--smtp smtp://localhost", {usual::smtp.required(), usual::smtp_ca, usual::smtp_timeout}, do_mail_send)
          .only_at(Reach::terminal),
      step("mail dismiss", "Record that a member got its waiting letters by other means",
           R"(BANAAG --reason "By courier, slip 88")",
           {usual::member, option("letter", Takes::position, "Only this letter").like("1502"), usual::reason},
           do_mail_dismiss)
          .titled("Record another delivery"),
  };
}

}  // namespace tuos

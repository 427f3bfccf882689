// What was issued: statements, their files, and the orders and tax behind them.
#include "domain/advice.hpp"
#include "tools/app/accounts/tax_papers.hpp"
#include "tools/app/billing/certificates.hpp"
#include "tools/app/billing/order_listing.hpp"
#include "tools/app/billing/run_documents.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/billing/statement_export.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/io/documents/statement_text.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos {
namespace {

constexpr auto statement_files = name_list("statement.pdf", "statement.html", "statement.csv", "allocation.xlsx",
                                           "allocation.csv", "supporting-data.xlsx", "all.zip");

Reply do_statement_lines(const Call& call) {
  return statement_lines(call.view(), *call.run(), {call.text("account"), call.member()});
}

Reply do_allocation(const Call& call) { return statement_allocation(call.view(), *call.run(), call.party()); }

Reply do_export(const Call& call) {
  return export_statements(call.view(), {.run = *call.run(),
                                         .folder = call.text("out"),
                                         .only = call.party(),
                                         .workbooks = call.has("xlsx"),
                                         .supporting_data = !call.has("no_supporting_data"),
                                         .zips = call.has("zip"),
                                         .progress = call.progress});
}

Reply do_statements_page(const Call& call) {
  const Visitor& visitor = *call.visitor;
  StatementChoice choice{.run = call.run(),
                         .account = call.text("account"),
                         .member = call.member(),
                         .with_withdrawn = visitor.is_on_page};
  if (!visitor.is_on_page) choice.most = visitor.offset + visitor.limit;
  // Years of every member's statements are no use on a page.
  const bool is_narrowed = call.for_people && !choice.run && choice.account.empty() && choice.member.empty() &&
                           !call.view().run_headers().empty();
  if (is_narrowed) choice.run = call.view().run_headers().back().run.order.id;
  Reply reply = statement_list(call.look(), choice);
  if (is_narrowed) reply.assumed = {{"run", choice.run.value().text()}};
  return reply;
}

Reply do_statement_page(const Call& call) {
  const auto [run, statement] = call.statement();
  return statement_page(call.look(), run, statement);
}

Reply do_statement_file(const Call& call) {
  const std::string name = call.text("name");
  const auto found = call.statement();
  const Statement& statement = found.second;
  const RunDocuments documents(call.view(), found.first.order.id);
  ByName<std::string> files;
  const RunDocuments::Sink keep = [&](const std::string& file, std::string_view bytes) { files[file] += bytes; };
  documents.write_documents(statement, keep);
  const bool is_withdrawn = call.view().is_voided(call.view().run_header(found.first.order.id).position);
  if (is_withdrawn) {
    const Document marked = documents.document_of(statement, true);
    files["statement.pdf"] = pdf_of(marked);
    files["statement.html"] = html_of(marked);
    files["statement.txt"].insert(0, "WITHDRAWN: nothing is payable on this statement.\n\n");
  }
  if (name == "supporting-data.xlsx") documents.write_supporting_workbooks({&statement}, {keep});
  std::string packed;
  if (name == "all.zip") {
    documents.write_supporting_data({&statement}, {keep});
    packed = documents.zip([&](const AddMember& add) {
      for (const auto& [file, bytes] : files) add(file, bytes);
    });
  }
  Reply reply;
  reply.report.document = std::move(name == "all.zip" ? packed : files.at(name));
  reply.file_name = (is_withdrawn ? "WITHDRAWN-" : "") + statement.number + "-" + name;
  return reply;
}

Reply do_orders(const Call& call) { return list_orders(call.view().reference().orders); }

Reply do_tax_papers(const Call& call) {
  const std::string when = call.has("when") ? call.text("when") : calendar_month(call.at().date()).plus(-1).text();
  const std::optional<DateRange> days = tax_days(when);
  if (!days)
    throw UsageError("{} is a month like 2026-07 or a quarter like 2026-Q3, not '{}'", input("when"), printable(when));
  Reply reply = tax_papers(
      call.view(), {*days, call.member(), call.choice<TaxPaper>("paper").value_or(TaxPaper::vat), call.text("out")});
  reply.assumed = {{"when", when}};
  return reply;
}

Reply do_certificates(const Call& call) {
  return list_certificates(call.view(), call.period(), call.member(), call.has("missing"));
}

}  // namespace

std::vector<Operation> statement_operations() {
  constexpr Field whose = usual::only_member.saying("Only this member's, as for an account that changed member");
  constexpr Field file{.name = "name", .takes = Takes::choice, .help = "Which file", .choices = statement_files};
  return {
      group("statement", "Show, export or check a run's statements"),
      question("statement lines", "Every line of every statement", "2026-06-F --format csv",
               {usual::run, usual::only_account, whose}, do_statement_lines)
          .open_to(OpenTo::members),
      question("statement allocation", "An account's sales and purchases by counterparty, with their tax",
               "2026-06-F BANAAG",
               {usual::run, usual::account, usual::whose.only_at(Reach::terminal), usual::statement}, do_allocation)
          .slow()
          .at("/allocation")
          .titled("Tax by counterparty")
          .open_to(OpenTo::members),
      question("statement export", "Write statements and supporting data, a folder for each account",
               "2026-06-F --out statements",
               {usual::run, option("out", Takes::folder, "Where to write").required(), usual::only_account, whose,
                flag("xlsx", "Write the supporting data as a workbook too").without("no_supporting_data"),
                flag("no_supporting_data", "Leave out the data by interval, which takes most of the time"),
                flag("zip", "Put a zip of its files into each folder, to send to the member")},
               do_export),
      page("statements", "Statements with their totals, the latest first",
           {usual::run.optional().saying("Only this run"), usual::only_account, usual::only_member}, do_statements_page)
          .totalled("total")
          .open_to(OpenTo::members),
      page("one statement", "One statement's lines", {usual::run, usual::account, usual::statement}, do_statement_page)
          .at("/statement")
          .titled("Statement")
          .open_to(OpenTo::members),
      page("statement file", "A statement's document or supporting data",
           {usual::run, usual::account, usual::statement, file.required()}, do_statement_file)
          .slow()
          .about_a_run()
          .giving(Gives::file)
          .open_to(OpenTo::members),
      question("orders", "The regulator's orders, and how much of each hold is released", "", {}, do_orders),
      group("tax", "Working papers for tax, and certificates of what was withheld"),
      question("tax papers", "VAT by class, sales, purchases, withholding and Form 2307, for a month or a quarter",
               "2026-Q3 --member BANAAG --out tax",
               {argument("when", Takes::id, "A calendar month, or a quarter such as 2026-Q3 (last month)")
                    .called("WHEN")
                    .like("2026-Q3")
                    .optional(),
                usual::only_member.saying("Only this member's, or OPERATOR's"),
                one_of<TaxPaper>("paper", "Which to show (vat)"),
                option("out", Takes::folder, "Write them all there as CSV")},
               do_tax_papers)
          .open_to(OpenTo::members)
          .slow(),
      question("tax certificates", "What each buyer withheld from each seller, against its certificates",
               "2026-06 --missing",
               {usual::any_period, usual::only_member.saying("Only where this member buys or sells"),
                flag("missing", "Only the pairs that are open")},
               do_certificates)
          .titled("Withholding certificates")
          .totalled("withheld certified open")
          .open_to(OpenTo::members)
          .slow(),
  };
}

}  // namespace tuos

// Making a database, and putting data in it.
#include "tools/app/audit/receipt.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// An upload holds the writer's lock while it is checked, so it may ask far less than an import.
constexpr Limits upload_limits{.file = 16 * mebibyte,
                               .archive = 16 * mebibyte,
                               .nesting = 2,
                               .members = 200,
                               .unpacked = 64 * mebibyte,
                               .facts = 20'000,
                               .days = 100};

Report init_preview(const Call& call) {
  Report report;
  const std::string& database = call.settings().database;
  if (!is_connection_string(database) && !path_exists(database)) {
    report.say("This would make a private cluster in " + printable(database) +
               ", with the default rulebook and holidays.");
  } else {
    const std::vector<HealthCheck> checks = call.log().examine();
    const auto schema = std::ranges::find(checks, "schema", &HealthCheck::name);
    if (schema != checks.end() && !schema->fine)
      report.say(fmt::format("The schema has {} migrations, and this would apply the rest.", schema->found));
    report.say("This would add any default parameter that the log lacks.");
  }
  report.announce("Dry run: nothing was recorded.");
  return report;
}

Reply do_init(const Call& call) {
  if (call.has("dry_run")) return init_preview(call);
  LogWriter(call.log(), call.session().stamp("")).commit();
  Report report = log_head(call.log(), call.session().position());
  report.say(compose("The database is ready. Load data with {}.", advice(Op::import, {{"path"}})));
  return report;
}

Reply take_upload(const Call& call, ImportRequest request) {
  const Visitor& sender = *call.visitor;
  const std::string named_as = call.has("name") ? call.text("name") : sender.file_name;
  Upload upload{printable(named_as.substr(named_as.find_last_of("/\\") + 1)), sender.file};
  if (upload.name.empty() || upload.name.size() > 200)
    throw UsageError("send a file, and give it a name of up to 200 bytes");
  if (sender.token.role == Role::member)
    upload.rights = {{"standing-offers", "offers", "declarations", "forecasts"}, sender.token.members};
  if (sender.token.role == Role::metering) upload.rights = {{"meter-uploads", "readings"}, sender.token.members};
  request.options.limits = upload_limits;
  Reply reply = import_upload(call.session(), request, upload);
  if (call.has("dry_run")) return reply;
  reply.title = "Receipt";
  reply.is_signed = !sender.receipt_key.empty();
  if (reply.is_signed) reply.report.data = signed_receipt(reply.report.data, sender.receipt_key);
  return reply;
}

Reply do_import(const Call& call) {
  const ImportRequest request{.paths = call.list("path"),
                              .attachments = call.attachments,
                              .reason = call.text("reason"),
                              .options = {.encoding = call.text("encoding"),
                                          .date_order = call.choice<DateOrder>("date_order"),
                                          .decimal_mark = call.choice<DecimalMark>("decimal"),
                                          .publication = call.choice<Publication>("publication"),
                                          .meter_interval = call.choice<MeterInterval>("meter_interval")},
                              .progress = call.progress};
  return call.visitor != nullptr && call.attachments.empty() ? take_upload(call, request)
                                                             : import_files(call.session(), request);
}

std::string import_example() {
  std::string text = "accounts.csv nodes.csv prices/ readings.zip\n\nKinds of file, and the columns each must have:";
  for (const FileKind& kind : file_kinds())
    text += fmt::format("\n  {:<22}{}", kind.name, joined(std::span(kind.columns.data(), kind.required), ","));
  return text + "\n";
}

Reply do_upload_check(const Call& call) {
  return check_receipt(call.text("receipt"), call.text("public_key"), call.text("file"));
}

Reply do_withdraw(const Call& call) {
  VoidingRequest request{.batch = call.whole("batch"), .file = call.text("file"), .reason = call.text("reason")};
  for (const Arguments& one : call.each("event")) request.events.push_back(*one.whole("event"));
  for (const Arguments& one : call.each("run")) request.runs.push_back(*one.run());
  if ((request.events.empty() && request.runs.empty()) == (!request.batch && request.file.empty())) {
    throw UsageError("say what to withdraw: either {} and {}, or {}, {} or both", input("event"), input("run"),
                     input("batch"), input("file"));
  }
  return void_events(call.session(), request);
}

}  // namespace

std::vector<Operation> data_operations() {
  static const std::string importing = import_example();
  return {
      step("init", "Create or migrate the database, with the default rulebook and holidays",
           "--db postgresql:///billing", {}, do_init)
          .opening(Access::create),
      step("import", "Load files, folders or zips, all or nothing", importing,
           {argument("path", Takes::file, "Files, folders or zips, in any order").repeated().required(Reach::terminal),
            option("name", Takes::text, "The file's name, if it is not the one that it comes with")
                .like("offers.csv")
                .only_at(Reach::site),
            usual::reason.optional().for_staff().saying("Why; recorded with every event, and needed after a deadline"),
            usual::encoding, usual::date_order, usual::decimal,
            one_of<Publication>("publication", "What the price files are, whatever their names say"),
            one_of<MeterInterval>("meter_interval",
                                  "The minutes in a row of a meter upload, where the file does not show it")},
           do_import)
          .opening(Access::create)
          .uploaded()
          .at("/uploads")
          .titled("Upload")
          .open_to(OpenTo::members_and_providers),
      group("upload", "The receipts of uploads"),
      question("upload check", "Check an upload's signed receipt, with no database",
               "receipt.json --public-key site.key.pub",
               {argument("receipt", Takes::file, "The site's answer, in JSON").called("FILE"),
                option("public_key", Takes::file, "The operator's public key").required(),
                option("file", Takes::file, "The file that was uploaded")},
               do_upload_check)
          .formerly("receipt check"),
      step("withdraw", "Take any fact or act that was entered in error out of force",
           R"(--file readings.csv --reason "Test data")",
           {option("event", Takes::position, "This event").repeated(), option("run", Takes::run, "This run").repeated(),
            option("batch", Takes::position, "All events of the import or command that began at this position"),
            option("file", Takes::file_name, "All events from the file with this name"), usual::reason},
           do_withdraw),
  };
}

}  // namespace tuos

// Making a database, and putting data in it.
#include "tools/app/audit/receipt.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/import/past_uploads.hpp"
#include "tools/app/operations/routes.hpp"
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
/// The operator's takes a national day as it is published, and a good deal more.
constexpr Limits operators_limits{.file = 256 * mebibyte,
                                  .archive = 256 * mebibyte,
                                  .members = 2'000,
                                  .unpacked = 2 * gibibyte,
                                  .facts = 200'000,
                                  .days = 400};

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
  if (call.has("dry_run")) {
    Reply reply = init_preview(call);
    reply.review = Reply::Review{};
    return reply;
  }
  LogWriter(call.log(), call.session().stamp("")).commit();
  Report report = log_head(call.log(), call.session().position());
  report.say(compose("The database is ready. Load data with {}.", advice(Op::import, {{"path"}})));
  return report;
}

Reply take_upload(const Call& call, ImportRequest request) {
  const Visitor& sender = *call.visitor;
  Upload upload{sender.files, upload_rights_of(sender.token)};
  if (!upload.rights && !sender.viewer.is_operator()) throw Forbidden("this token may upload nothing");
  if (call.has("name") && upload.files.size() == 1) upload.files[0].name = printable(last_part_of(call.text("name")));
  const auto is_ill_named = [](const SentFile& each) { return each.name.empty() || each.name.size() > 200; };
  if (upload.files.empty() || std::ranges::any_of(upload.files, is_ill_named))
    throw UsageError("send a file, and give it a name of up to 200 bytes");
  request.options.limits = upload.rights ? upload_limits : operators_limits;
  Reply reply = import_upload(call.session(), request, upload);
  if (call.has("dry_run")) return reply;
  reply.links = {{"Past uploads", "/uploads/past"}};
  return as_receipt(call, std::move(reply));
}

Reply do_upload_kinds(const Call& call) {
  Reply reply = list_uploadable(call.visitor->token);
  reply.title = "What can be uploaded";
  reply.report.open_with(
      fmt::format("One upload can have several files, of up to {} together. It is taken whole or not at all.",
                  size_text(largest_upload(call.visitor->token))));
  return reply;
}

Reply do_template(const Call& call) { return file_template(call.text("kind")); }

Reply do_past_uploads(const Call& call) {
  constexpr std::size_t most_shown = 2000;
  const std::size_t most = call.for_people ? most_shown : call.visitor->offset + call.visitor->limit + 1;
  Reply reply = list_uploads(call.log(), call.view(), call.viewer(), most);
  if (call.for_people && reply.report.data.rows().size() == most)
    reply.report.open_with("These are only the latest. The download has all.");
  reply.links = {{"Upload a file", "/uploads"}};
  return reply;
}

Reply do_past_upload(const Call& call) {
  Reply reply = show_upload(call.log(), call.view(), call.viewer(), *call.whole("upload"));
  const std::string title = reply.title;
  reply = as_receipt(call, std::move(reply));
  reply.title = title;
  return reply;
}

Reply do_import(const Call& call) {
  const Session& session = call.session();
  const Lazy<ByName<Recorded<BankLayout>>> layouts([&] { return session.view().reference().office.layouts; });
  const ImportRequest request{.paths = call.list("path"),
                              .attachments = call.attachments,
                              .reason = call.text("reason"),
                              .options = {.encoding = call.text("encoding"),
                                          .date_order = call.choice<DateOrder>("date_order"),
                                          .decimal_mark = call.choice<DecimalMark>("decimal"),
                                          .publication = call.choice<Publication>("publication"),
                                          .meter_interval = call.choice<MeterInterval>("meter_interval"),
                                          .bank_layouts = [layouts]() -> const auto& { return *layouts; }},
                              .progress = call.progress};
  return call.visitor != nullptr && !call.is_proposed ? take_upload(call, request)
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

std::size_t largest_upload(const Token& token) {
  return (upload_rights_of(token) ? upload_limits : operators_limits).file;
}

Reply as_receipt(const Call& call, Reply reply) {
  reply.title = "Receipt";
  reply.is_signed = call.visitor != nullptr && !call.visitor->receipt_key.empty();
  if (reply.is_signed) reply.report.data = signed_receipt(reply.report.data, call.visitor->receipt_key);
  return reply;
}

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
          .receipted()
          .beside("/uploads/kinds")
          .at("/uploads")
          .titled("Upload")
          .open_to(OpenTo::uploaders),
      page("upload kinds", "The kinds of file that you may upload, with their columns", {}, do_upload_kinds)
          .at("/uploads/kinds")
          .titled("Kinds of file")
          .open_to(OpenTo::uploaders),
      page("upload template", "A file of one kind, with its headings and no rows",
           {option("kind", Takes::id, "The kind").like("readings").required()}, do_template)
          .giving(Gives::file)
          .at("/uploads/template")
          .titled("Template")
          .open_to(OpenTo::uploaders),
      page("past uploads", "The uploads and imports that recorded something, the latest first", {}, do_past_uploads)
          .at("/uploads/past")
          .open_to(OpenTo::uploaders),
      page("past upload", "One upload, what became of it, and its receipt",
           {argument("upload", Takes::position, "Its number, which is its batch")}, do_past_upload)
          .at("/upload")
          .open_to(OpenTo::uploaders),
      group("upload", "The receipts of uploads"),
      question("upload check", "Check the signed receipt of an upload or a reply, with no database",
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

#pragma once

#include "domain/run.hpp"
#include "projections/own_period.hpp"
#include "tools/app/operations/field.hpp"
#include "tools/io/readers/date_spellings.hpp"
#include "tools/io/readers/number_spellings.hpp"

/// The fields that several subjects have.
namespace tuos::usual {

constexpr Field period = argument("period", Takes::period, "A billing period, such as 2026-06");
constexpr Field any_period = period.optional().saying("Only this billing period");
constexpr Field date = argument("day", Takes::date, "A trading day").called("DATE");
constexpr Field run = argument("run", Takes::run, "A run, such as 2026-06-P1, 2026-06-F or 2026-06-A1");
constexpr Field payable_run = argument("run", Takes::payable_run, "A final or an adjustment");
constexpr Field member = argument("member", Takes::member, "A member");
constexpr Field any_member = member.optional().saying("Only this member");
constexpr Field account = argument("account", Takes::account, "The account");

constexpr Field only_day = option("day", Takes::date, "Only this trading day");
constexpr Field only_node = option("node", Takes::id, "Only this node");
constexpr Field only_account = option("account", Takes::account, "Only this account");
constexpr Field only_member = option("member", Takes::member, "Only this member");
constexpr Field whose = option("member", Takes::member, "Whose statement, if the account changed member");
constexpr Field statement = option("statement", Takes::id, "Which, if the account had several members in the period")
                                .like("TS-WF-240F-0000003")
                                .only_at(Reach::site);
constexpr Field market = one_of<Market>("market", "Reserve, where it is billed apart (energy)");
constexpr Field quantities = one_of<Quantities>("quantities", "Settle on readings or on schedules (metered)");
constexpr Field allocation =
    option("allocation", Takes::file, "Your allocation, or the exported folder that has it, to work out the tax")
        .repeated()
        .with("own")
        .without("day");
constexpr Field project = flag("project", "Carry an open period on to its end, as a projection");
constexpr Field price_change =
    option("price_change", Takes::text, "By how much prices are higher on the days that are left (0)")
        .called("PERCENT")
        .like("10")
        .with("project");
constexpr Field load_change =
    option("load_change", Takes::text, "The same for what is metered (0)").called("PERCENT").like("-5").with("project");
constexpr Field stood_on =
    option("on", Takes::time, "As it stood at the end of that day, or at that time, on the facts now known")
        .called("DATE")
        .like("2026-07-31")
        .without("at");

constexpr Field reason = option("reason", Takes::text, "Why").required();
constexpr Field amount = option("amount", Takes::payment, "The amount").required();
constexpr Field reference =
    option("reference", Takes::reference, "The bank's reference; one that is seen twice counts once").required();
constexpr Field letters = option("out", Takes::folder, "Where letters go (notices)");
constexpr Field bank_file =
    option("out", Takes::file, "Write the file for the bank: pain.001 if its name ends in .xml, or else CSV")
        .without("dry_run");
constexpr Field dry_run = flag("dry_run", "Show its effect and cautions, and record nothing");

constexpr Field encoding =
    option("encoding", Takes::text, "For text that is neither UTF-8 nor UTF-16, such as windows-1252")
        .called("NAME")
        .like("windows-1252");
constexpr Field smtp =
    option("smtp", Takes::text,
           "The mail server, such as smtp://billing@mail.example.com:587; any password goes in TUOS_SMTP_PASSWORD")
        .called("URL");
constexpr Field smtp_ca = option("smtp_ca", Takes::file, "Certificates that vouch for it (the system's)").with("smtp");
constexpr Field smtp_timeout =
    option("smtp_timeout", Takes::number, "How long one mail may take (60)").called("SECONDS").up_to(3600).with("smtp");
constexpr Field date_order = one_of<DateOrder>("date_order", "For dates like 3/4/2026");
constexpr Field decimal = one_of<DecimalMark>("decimal", "For numbers like 1,234");

}  // namespace tuos::usual

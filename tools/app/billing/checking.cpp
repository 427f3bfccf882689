#include "tools/app/billing/checking.hpp"

#include "projections/holdings.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {

Report check_period(const LogView& now, Period period, Date today) {
  std::vector<Date> days = period.days();
  std::erase_if(days, [&](Date day) { return day >= today; });
  ReviewedPeriod reviewed(now, period, days, now.runs(period));
  std::ranges::move(unheld_releases(now.in(Market::reserve), period), std::back_inserter(reviewed.findings));
  std::ranges::stable_sort(reviewed.findings, std::greater(), &ReviewFinding::at_stake);
  if (!reviewed.settled.traded() && reviewed.findings.empty())
    throw Refusal("there is nothing to check in {} before {}; import its nodes, prices and readings", period.text(),
                  today.text());
  Report report = answer_at(today.text());
  report.data = Table{{"check"}, {"subject"}, {"detail"}};
  FindingTexts texts(now);
  for (const ReviewFinding& each : reviewed.findings) {
    const Message detail = texts.detail(each);
    report.data.add_messages({each.check, each.subject, detail});
    report.say(compose("{}. {}, {}: {}.", report.data.rows().size(), each.check, each.subject, detail));
  }
  report.say(fmt::format(
      "{} in {} of {}, at log position {}.",
      reviewed.findings.empty() ? "No finding" : counted(reviewed.findings.size(), "finding") + ", the largest first,",
      counted(days.size(), "day"), period.text(), now.position()));
  if (!reviewed.findings.empty()) report.found_difference = true;
  return report;
}

std::vector<Message> finding_cautions(const LogView& now, Period period, const std::vector<ReviewFinding>& findings) {
  constexpr std::size_t most_raised = 10;
  std::vector<Message> cautions;
  FindingTexts texts(now);
  for (const ReviewFinding& each : std::span(findings).first(std::min(most_raised, findings.size())))
    cautions.push_back(compose("{}, {}: {}", each.check, each.subject, texts.detail(each)));
  if (findings.size() > most_raised)
    cautions.push_back(
        compose("{} lists all {} findings", advice(Op::check, {{"period", period.text()}}), findings.size()));
  return cautions;
}

}  // namespace tuos

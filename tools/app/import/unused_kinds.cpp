// The rest of a download from the market operator.

#include "tools/app/import/file_kind.hpp"

namespace tuos {
namespace {

FileKind known_by(std::string_view name, const std::vector<std::string_view>& columns) {
  return {.name = name, .columns = columns, .required = columns.size(), .published = true};
}

}  // namespace

const std::vector<FileKind>& unused_kinds() {
  static const std::vector<FileKind> all{
      known_by("a list of marginal plants (MP)", {"TIME_INTERVAL", "RESOURCE_NAME", "MARGINAL_PRICE"}),
      known_by("a list of congestions (RTDCV, DAPCV)", {"CONGEST_TYPE", "EQUIPMENT_NAME", "BINDING_LIMIT"}),
      known_by("a list of HVDC limits (RTDHL)", {"HVDC_NAME", "HVDC_LIMIT_TYPE"}),
      known_by("an outage schedule (RTDOS, WAPOS)", {"RESOURCE_NAME", "PARAMETER_TYPE", "STATUS"}),
      known_by("a list of security limits (RTDSL)", {"RESOURCE_NAME", "PARAMETER_TYPE", "PARAMETER_VALUE"}),
      known_by("a dispatch instruction report (DIR)", {"UNIT", "INSTRUCTION", "INSTRUCTION_TIME"}),
      known_by("a list of advisories (MPI_ADVISORIES)", {"ADV_ID", "ADV_TEXT_MESSAGE"})};
  return all;
}

}  // namespace tuos

// The rest of a download from the market operator.

#include "tools/import/file_kind.hpp"

namespace tuos {
namespace {

FileKind known_by(std::string_view name, const std::vector<std::string_view>& columns) {
  return {.name = name, .columns = columns, .required = columns.size(), .published = true};
}

}  // namespace

const std::vector<FileKind>& unused_kinds() {
  static const std::vector<FileKind> all{
      known_by("a reserve capacity list (CAPER)", {"TRADING_DAY_ID", "RESOURCE_NAME", "PRODUCT_TYPE", "MAX_CAPACITY"}),
      // It has all the columns of the regions' reserve prices, and is told from them by having one more.
      known_by("a list of reserve schedules and prices by resource (DIPCRF, RTDRS)",
               {"TIME_INTERVAL", "REGION_NAME", "COMMODITY_TYPE", "PRICE", "RESOURCE_NAME"}),
      known_by("a list of constrained-on generators (PSM_COG)", {"TIME_INTERVAL", "RESOURCE_NAME", "CLEARED_PRICE"}),
      known_by("a list of marginal plants (MP)", {"TIME_INTERVAL", "RESOURCE_NAME", "MARGINAL_PRICE"}),
      known_by("a list of load-weighted average prices (LWAP)", {"TIME_INTERVAL", "REGION_NAME", "LWAP"}),
      known_by("a list of generator-weighted average prices (GWAP)", {"TIME_INTERVAL", "REGION_NAME", "GWAP"}),
      known_by("a regional summary (RTDREG)", {"TIME_INTERVAL", "REGION_NAME", "MKT_REQT"}),
      known_by("a list of congestions (RTDCV, DAPCV)", {"CONGEST_TYPE", "EQUIPMENT_NAME", "BINDING_LIMIT"}),
      known_by("a list of HVDC limits (RTDHL)", {"HVDC_NAME", "HVDC_LIMIT_TYPE"}),
      known_by("an outage schedule (RTDOS, WAPOS)", {"RESOURCE_NAME", "PARAMETER_TYPE", "STATUS"}),
      known_by("a list of security limits (RTDSL)", {"RESOURCE_NAME", "PARAMETER_TYPE", "PARAMETER_VALUE"}),
      known_by("a dispatch instruction report (DIR)", {"UNIT", "INSTRUCTION", "INSTRUCTION_TIME"}),
      known_by("a list of advisories (MPI_ADVISORIES)", {"ADV_ID", "ADV_TEXT_MESSAGE"})};
  return all;
}

}  // namespace tuos

#pragma once

#include <libdeflate.h>
#include <zip.h>

#include "tools/io/system/late_library.hpp"

namespace tuos {

TUOS_LATE(TUOS_DEFLATE, libdeflate_alloc_compressor);
TUOS_LATE(TUOS_DEFLATE, libdeflate_alloc_decompressor);
TUOS_LATE(TUOS_DEFLATE, libdeflate_crc32);
TUOS_LATE(TUOS_DEFLATE, libdeflate_deflate_compress);
TUOS_LATE(TUOS_DEFLATE, libdeflate_deflate_compress_bound);
TUOS_LATE(TUOS_DEFLATE, libdeflate_deflate_decompress_ex);
TUOS_LATE(TUOS_DEFLATE, libdeflate_free_compressor);
TUOS_LATE(TUOS_DEFLATE, libdeflate_free_decompressor);
TUOS_LATE(TUOS_ZIP, zip_close);
TUOS_LATE(TUOS_ZIP, zip_discard);
TUOS_LATE(TUOS_ZIP, zip_fclose);
TUOS_LATE(TUOS_ZIP, zip_file_add);
TUOS_LATE(TUOS_ZIP, zip_file_get_external_attributes);
TUOS_LATE(TUOS_ZIP, zip_file_set_dostime);
TUOS_LATE(TUOS_ZIP, zip_fopen_index);
TUOS_LATE(TUOS_ZIP, zip_fread);
TUOS_LATE(TUOS_ZIP, zip_get_num_entries);
TUOS_LATE(TUOS_ZIP, zip_open_from_source);
TUOS_LATE(TUOS_ZIP, zip_source_buffer_create);
TUOS_LATE(TUOS_ZIP, zip_source_free);
TUOS_LATE(TUOS_ZIP, zip_source_function_create);
TUOS_LATE(TUOS_ZIP, zip_source_keep);
TUOS_LATE(TUOS_ZIP, zip_source_open);
TUOS_LATE(TUOS_ZIP, zip_source_read);
TUOS_LATE(TUOS_ZIP, zip_source_stat);
TUOS_LATE(TUOS_ZIP, zip_stat_index);

}  // namespace tuos

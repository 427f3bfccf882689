#pragma once

#include <archive.h>
#include <archive_entry.h>

#include "tools/io/system/late_library.hpp"

namespace tuos {

TUOS_LATE(TUOS_ARCHIVE, archive_entry_filetype);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_free);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_is_encrypted);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_new);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_pathname);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_set_mode);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_set_pathname);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_set_size);
TUOS_LATE(TUOS_ARCHIVE, archive_entry_size);
TUOS_LATE(TUOS_ARCHIVE, archive_error_string);
TUOS_LATE(TUOS_ARCHIVE, archive_read_data);
TUOS_LATE(TUOS_ARCHIVE, archive_read_free);
TUOS_LATE(TUOS_ARCHIVE, archive_read_new);
TUOS_LATE(TUOS_ARCHIVE, archive_read_next_header);
TUOS_LATE(TUOS_ARCHIVE, archive_read_open_memory);
TUOS_LATE(TUOS_ARCHIVE, archive_read_support_format_zip_seekable);
TUOS_LATE(TUOS_ARCHIVE, archive_write_close);
TUOS_LATE(TUOS_ARCHIVE, archive_write_data);
TUOS_LATE(TUOS_ARCHIVE, archive_write_free);
TUOS_LATE(TUOS_ARCHIVE, archive_write_header);
TUOS_LATE(TUOS_ARCHIVE, archive_write_new);
TUOS_LATE(TUOS_ARCHIVE, archive_write_open);
TUOS_LATE(TUOS_ARCHIVE, archive_write_open_fd);
TUOS_LATE(TUOS_ARCHIVE, archive_write_set_bytes_in_last_block);
TUOS_LATE(TUOS_ARCHIVE, archive_write_set_format_zip);
TUOS_LATE(TUOS_ARCHIVE, archive_write_set_options);

}  // namespace tuos

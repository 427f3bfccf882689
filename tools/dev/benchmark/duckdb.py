"""DuckDB, through the C library that the npm package @duckdb/node-api ships."""

import ctypes
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .measure import Timing, run

PACKAGE = "@duckdb/node-api@1.5.6-r.1"


class DuckDb:
    def __init__(self, folder: Path) -> None:
        run(["npm", "install", "--prefix", folder, "--no-save", "--ignore-scripts", PACKAGE])
        self.path = next(folder.glob("node_modules/@duckdb/*/libduckdb.so"))

    def sql(self, file: Path, *statements: str) -> Timing:
        """In a new process, whose start is not timed. The output is each statement's first value."""
        with ProcessPoolExecutor(1) as process:
            return process.submit(run_statements, self.path, file, statements).result()


def run_statements(path: Path, file: Path, statements: tuple[str, ...]) -> Timing:
    library = ctypes.CDLL(str(path))
    library.duckdb_result_error.restype = library.duckdb_value_varchar.restype = ctypes.c_char_p
    database, connection = ctypes.c_void_p(), ctypes.c_void_p()
    values = []
    start = time.perf_counter()
    if library.duckdb_open(bytes(file), ctypes.byref(database)):
        raise RuntimeError(f"DuckDB cannot open {file}")
    library.duckdb_connect(database, ctypes.byref(connection))
    for statement in statements:
        result = ctypes.create_string_buffer(256)
        if library.duckdb_query(connection, statement.encode(), result):
            raise RuntimeError(library.duckdb_result_error(result))
        values.append(library.duckdb_value_varchar(result, ctypes.c_uint64(0), ctypes.c_uint64(0)) or b"")
        library.duckdb_destroy_result(result)
    library.duckdb_disconnect(ctypes.byref(connection))
    library.duckdb_close(ctypes.byref(database))
    return Timing(time.perf_counter() - start, output=b"\n".join(values).decode())

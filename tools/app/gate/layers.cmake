# Use cases see the store's interface, and nothing of PostgreSQL.
tuos_folder(tools/app/gate USES projections/cache tools/io/cluster tools/io/documents HIDES projections/sql)
target_link_libraries(tuos_tools_io_cluster PRIVATE tuos_events_postgres)

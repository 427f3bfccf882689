tuos_folder(events USES domain LIBRARIES OpenSSL::Crypto)
tuos_folder(events/postgres USES events)
tuos_folder(projections/calculations USES billing/prudential events
  HIDES settlement/superseded billing/statements/superseded billing/prudential/superseded)
tuos_folder(projections USES projections/calculations billing/comparison billing/review LIBRARIES Threads::Threads)
tuos_folder(projections/cache USES projections)
tuos_folder(projections/sql USES projections events/postgres)

find_package(cereal REQUIRED)
target_link_libraries(tuos_events_postgres PRIVATE PostgreSQL::PostgreSQL)
target_link_libraries(tuos_projections_cache PRIVATE cereal::cereal PkgConfig::ZSTD)

tuos_embed(tuos_events_postgres migration_files migrations/*.sql)
tuos_embed(tuos_projections_sql view_files projections/sql/*.sql)

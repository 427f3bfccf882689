tuos_folder(events USES domain LIBRARIES OpenSSL::Crypto ${PQXX_LIBRARY} PostgreSQL::PostgreSQL)
tuos_folder(projections/calculations USES billing/prudential events
  HIDES settlement/superseded billing/statements/superseded billing/prudential/superseded)
tuos_folder(projections USES projections/calculations billing/comparison billing/review LIBRARIES Threads::Threads)
target_link_libraries(tuos_projections PRIVATE PkgConfig::ZSTD)

tuos_embed(tuos_events migration_files migrations/*.sql)
tuos_embed(tuos_projections view_files projections/*.sql)

cmake_minimum_required(VERSION 3.25)
project(tuos VERSION 0.3.0 LANGUAGES CXX)

option(TUOS_TESTS "Build the tests" ON)
option(TUOS_WERROR "Treat warnings as errors, as CI does" OFF)
option(TUOS_FUZZ "Build for libFuzzer, with ASan and UBSan; needs Clang" OFF)
set(TUOS_SANITIZE "" CACHE STRING "Clang's sanitizers to build with, such as address,undefined")
include(tools/dev/cmake/flags.cmake)
include(tools/dev/cmake/folders.cmake)

find_package(cereal REQUIRED)
find_package(date REQUIRED)
find_package(fmt REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(Threads REQUIRED)

# The layers, from the bottom up. folders.cmake says what the capital words mean.

# The rules
tuos_folder(domain/platform HOT LINKS Threads::Threads)
tuos_folder(domain HOT USES domain/platform LINKS date::date utf8proc)
tuos_folder(settlement HOT USES domain)
tuos_folder(settlement/superseded USES settlement)
tuos_folder(billing/tax HOT USES domain)
tuos_folder(billing/statements HOT USES settlement billing/tax)
tuos_folder(billing/statements/superseded USES billing/statements)
tuos_folder(billing/review HOT USES billing/statements)
tuos_folder(billing/comparison USES billing/statements)
tuos_folder(billing/cash HOT USES billing/statements LINKS xxhash)
tuos_folder(billing/cash/superseded USES billing/cash)
tuos_folder(billing/bank USES billing/cash LINKS xxhash)
tuos_folder(billing/prudential HOT USES billing/cash)
tuos_folder(billing/prudential/superseded USES billing/prudential billing/cash/superseded)

# The log, and what is folded from it
tuos_folder(events HOT USES domain LINKS OpenSSL::Crypto)
tuos_folder(events/postgres HOT USES events LINKS PostgreSQL::PostgreSQL)
tuos_folder(projections/calculations USES billing/prudential events
  HIDES settlement/superseded billing/statements/superseded billing/prudential/superseded)
tuos_folder(projections HOT USES projections/calculations billing/bank billing/comparison billing/review)
tuos_folder(projections/cache HOT USES projections LINKS cereal::cereal zstd)
tuos_folder(projections/sql USES projections events/postgres)

# Files, processes and the solver
tuos_folder(tools/io/system USES domain LINKS deflate zip)
tuos_folder(tools/io/system/superseded USES tools/io/system LINKS archive)
tuos_folder(tools/io/readers HOT USES tools/io/system LINKS archive expat)
tuos_folder(tools/io/documents HOT USES billing/statements events tools/io/system
  HIDES tools/io/system/superseded LINKS hpdf)
tuos_folder(tools/io/cluster USES events tools/io/system HIDES events/postgres)
tuos_folder(tools/io/mail USES events LINKS curl date::date OpenSSL::Crypto)
tuos_folder(tools/io/stated USES billing/comparison tools/io/documents tools/io/readers)
tuos_folder(tools/io/bank USES tools/io/documents tools/io/readers)
tuos_folder(tools/dispatch HOT USES projections tools/io/system LINKS Clp)

# The use cases. They see the store's interface, and nothing of PostgreSQL.
tuos_folder(tools/app/gate USES projections/cache tools/io/cluster tools/io/documents HIDES projections/sql)
tuos_folder(tools/app/access USES tools/app/gate LINKS OpenSSL::Crypto)
tuos_folder(tools/app/cash USES tools/app/gate tools/io/bank)
tuos_folder(tools/app/data USES tools/app/gate)
tuos_folder(tools/app/disputes USES tools/app/gate)
tuos_folder(tools/app/prices USES tools/app/gate)
tuos_folder(tools/app/prudential USES tools/app/cash)
tuos_folder(tools/app/trading USES tools/app/access)
tuos_folder(tools/app/bank USES tools/app/data)
tuos_folder(tools/app/accounts USES tools/app/bank tools/app/cash)
tuos_folder(tools/app/import HOT USES tools/app/access tools/app/bank tools/io/bank)
tuos_folder(tools/app/dispatch USES tools/app/gate tools/dispatch)
tuos_folder(tools/app/billing USES tools/app/disputes tools/dispatch)
tuos_folder(tools/app/status USES tools/app/billing)
tuos_folder(tools/app/own_bill USES tools/app/billing tools/io/stated)
tuos_folder(tools/app/extract HOT USES tools/app/access tools/app/prudential)
tuos_folder(tools/app/audit USES tools/app/accounts tools/app/extract tools/dispatch tools/io/readers
  LINKS OpenSSL::Crypto)
tuos_folder(tools/app/publishing HOT USES tools/app/audit)
tuos_folder(tools/app/mail USES tools/app/billing tools/app/prudential tools/app/trading tools/io/mail)
tuos_folder(tools/app/overview USES tools/app/accounts tools/app/mail tools/app/status)
tuos_folder(tools/app/operations USES tools/app/audit tools/app/dispatch tools/app/import tools/app/overview
  tools/app/own_bill tools/app/prices tools/app/publishing)

# The ways in
tuos_folder(tools/dev/generator HOT USES tools/dispatch tools/app/import)
tuos_folder(tools/dev/history USES tools/app/billing tools/app/cash tools/dev/generator)
tuos_folder(tools/dev/demo USES tools/app/operations tools/dev/generator)
tuos_folder(tools/server/pages USES tools/app/operations)
tuos_folder(tools/server USES tools/server/pages LINKS gnutls microhttpd)
tuos_folder(tools/cli USES tools/dev/demo tools/dev/history tools/server)

tuos_embed(events/postgres migration_files migrations/*.sql)
tuos_embed(projections/sql view_files projections/sql/*.sql)
tuos_embed(tools/io/documents document_styles tools/io/documents/*.css)
tuos_embed(tools/app/import default_files tools/app/defaults/*.csv)
tuos_embed(tools/server/pages page_files tools/server/pages/templates/*)

tuos_program(tuos tools/cli/main.cpp tools/cli/heap.cpp)
target_compile_definitions(tuos PRIVATE TUOS_VERSION="${PROJECT_VERSION}")
# A sanitizer sees only the memory that its own allocator gives out.
if(NOT TUOS_SANITIZE)
  target_link_libraries(tuos PRIVATE mimalloc)
endif()
include(tools/dev/packaging/install.cmake)

if(TUOS_TESTS)
  add_subdirectory(tests)
endif()

# libpq loads on first use, so only its headers are needed here.
pkg_check_modules(LMDB REQUIRED IMPORTED_TARGET lmdb)
pkg_check_modules(LIBPQ REQUIRED libpq)
patois_layer(USES runtime_base LIBRARIES PkgConfig::LMDB Threads::Threads)
target_include_directories(runtime_store SYSTEM PRIVATE ${LIBPQ_INCLUDE_DIRS})

# ICU loads on first use, so only its headers are needed here.
pkg_check_modules(ICU REQUIRED icu-uc)
patois_layer(LIBRARIES Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(runtime_base SYSTEM PUBLIC ${ICU_INCLUDE_DIRS})

# What `check`, `conform`, `fmt`, `grammar` and `repl` need.
target_compile_definitions(tools PRIVATE PATOIS_VERSION="${PROJECT_VERSION}")
target_link_libraries(tools PRIVATE Threads::Threads)

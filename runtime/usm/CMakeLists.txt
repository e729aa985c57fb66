# ncurses loads on first use, so only its header is needed here.
find_path(NCURSES_INCLUDE_DIR ncurses.h REQUIRED)
patois_layer(USES runtime_vm)

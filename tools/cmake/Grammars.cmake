find_program(RE2C re2c REQUIRED)
find_program(LEMON lemon REQUIRED)
find_file(LEMON_TEMPLATE lempar.c PATHS /usr/share/lemon /usr/local/share/lemon REQUIRED)

# Lemon's template keeps the names of symbols and rules only together with its tracing and its
# assertions, which cost time at every token. Messages and coverage need the names in every build.
file(READ ${LEMON_TEMPLATE} template)
string(REPLACE "#if defined(YYCOVERAGE) || !defined(NDEBUG)" "#if 1" template "${template}")
string(REPLACE "#ifndef NDEBUG\n/* For tracing reduce" "#if 1\n/* For tracing reduce" template
       "${template}")
set(PATOIS_LEMON_TEMPLATE ${PROJECT_BINARY_DIR}/lempar.c)
file(WRITE ${PATOIS_LEMON_TEMPLATE}.new "${template}")
configure_file(${PATOIS_LEMON_TEMPLATE}.new ${PATOIS_LEMON_TEMPLATE} COPYONLY)

# patois_grammar(dialect)
#
# Adds grammars/<dialect>/lexer.re and parser.y to that dialect's front end. The token numbers are
# then in "grammars/<dialect>/parser.h". Lemon fails on a conflict, and so does the build.
function(patois_grammar dialect)
  set(input ${PROJECT_SOURCE_DIR}/grammars/${dialect})
  set(root ${PROJECT_BINARY_DIR}/include/frontends_${dialect})
  set(output ${root}/grammars/${dialect})
  file(MAKE_DIRECTORY ${output})

  add_custom_command(OUTPUT ${output}/parser.c BYPRODUCTS ${output}/parser.h
    DEPENDS ${input}/parser.y ${PATOIS_LEMON_TEMPLATE} VERBATIM
    COMMAND ${LEMON} -d${output} -T${PATOIS_LEMON_TEMPLATE} ${input}/parser.y)
  add_custom_command(OUTPUT ${output}/lexer.c DEPENDS ${input}/lexer.re VERBATIM
    COMMAND ${RE2C} -W -Werror --conditions --no-generation-date
            -o ${output}/lexer.c ${input}/lexer.re)

  set_source_files_properties(${output}/parser.c PROPERTIES COMPILE_OPTIONS
    "-Wno-unused-parameter;-Wno-unused-variable;-Wno-type-limits")
  target_sources(frontends_${dialect} PRIVATE ${output}/parser.c ${output}/lexer.c)
endfunction()

find_program(RE2C re2c REQUIRED)
find_program(LEMON lemon REQUIRED)
find_file(LEMON_TEMPLATE lempar.c PATHS /usr/share/lemon /usr/local/share/lemon REQUIRED)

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
    DEPENDS ${input}/parser.y VERBATIM
    COMMAND ${LEMON} -d${output} -T${LEMON_TEMPLATE} ${input}/parser.y)
  add_custom_command(OUTPUT ${output}/lexer.c DEPENDS ${input}/lexer.re VERBATIM
    COMMAND ${RE2C} -W -Werror --conditions --no-generation-date
            -o ${output}/lexer.c ${input}/lexer.re)

  # Lemon keeps the names of symbols and rules only without NDEBUG.
  set_source_files_properties(${output}/parser.c PROPERTIES COMPILE_OPTIONS
    "-UNDEBUG;-Wno-unused-parameter;-Wno-unused-variable;-Wno-type-limits")
  target_sources(frontends_${dialect} PRIVATE ${output}/parser.c ${output}/lexer.c)
endfunction()

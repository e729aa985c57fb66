# Each folder of grammars/ is compiled in, as a row of `grammar_files` (tools/grammar/model.h).
file(GLOB hint_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammars/*/generator.hints)
set(declarations "")
set(rows "")
foreach(hints IN LISTS hint_files)
  get_filename_component(folder ${hints} DIRECTORY)
  get_filename_component(dialect ${folder} NAME)
  if(EXISTS ${folder}/parser.y)
    patois_embed(tools ${dialect}_parser_file ${folder}/parser.y)
    patois_embed(tools ${dialect}_lexer_file ${folder}/lexer.re)
    patois_embed(tools ${dialect}_hints_file ${hints})
    string(APPEND declarations
      "extern const Text ${dialect}_parser_file, ${dialect}_lexer_file, ${dialect}_hints_file;\n")
    string(APPEND rows
      "{\"${dialect}\", &${dialect}_parser_file, &${dialect}_lexer_file, &${dialect}_hints_file},\n")
  endif()
endforeach()
file(CONFIGURE OUTPUT grammar_files.c CONTENT "#include \"tools/grammar/model.h\"
${declarations}const GrammarFiles grammar_files[] = {\n${rows}{0}};\n")
target_sources(tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/grammar_files.c)
patois_embed(tools grammar_page_style grammar/page.css)

#include "tools/check/examine.h"

void examine_program(Program *program) {
    const Frontend *frontend = program->dialect->frontend;
    program->compilation.checking = true;
    const Syntax *tree = frontend->parse(&program->compilation);
    if (frontend->check != NULL) {
        frontend->check(&program->compilation, tree);
    }
    diagnostics_sort(&program->diagnostics);
}

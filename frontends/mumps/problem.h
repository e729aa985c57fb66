/* The errors that M's front end finds. */
#ifndef PATOIS_MUMPS_PROBLEM_H
#define PATOIS_MUMPS_PROBLEM_H

#include "frontends/mumps/syntax.h"
#include "frontends/source/parser.h"

/* PROBLEM(identifier, its code in `check`, its code when raised). Where the standard has no code,
 * the second is Z and GT.M's mnemonic, which programs test for. */
#define MUMPS_PROBLEMS(PROBLEM)                                                                    \
    PROBLEM(COMMAND_EXPECTED, "syntax", "ZCMD")                                                    \
    PROBLEM(EXPRESSION_EXPECTED, "syntax", "ZEXPR")                                                \
    PROBLEM(LABEL_EXPECTED, "syntax", "ZLABELEXPECTED")                                            \
    PROBLEM(VARIABLE_EXPECTED, "syntax", "ZVAREXPECTED")                                           \
    PROBLEM(PATTERN_EXPECTED, "syntax", "ZPATCODE")                                                \
    PROBLEM(PARENTHESIS_EXPECTED, "syntax", "ZRPARENMISSING")                                      \
    PROBLEM(EQUAL_EXPECTED, "syntax", "ZEQUAL")                                                    \
    PROBLEM(END_EXPECTED, "syntax", "ZSPOREOL")                                                    \
    PROBLEM(EXTRA_TEXT, "syntax", "ZINDEXTRACHARS")                                                \
    PROBLEM(TOO_DEEP, "too-deep", "ZNESTING")                                                      \
    PROBLEM(LEVEL, "level", "ZSTANDARD")                                                           \
    PROBLEM(UNKNOWN_COMMAND, "unknown-command", "ZINVCMD")                                         \
    PROBLEM(UNKNOWN_FUNCTION, "unknown-function", "ZINVFCN")                                       \
    PROBLEM(UNKNOWN_SPECIAL, "unknown-variable", "ZINVSVN")                                        \
    PROBLEM(UNKNOWN_KEYWORD, "unknown-parameter", "ZDEVPARUNK")                                    \
    PROBLEM(UNKNOWN_CODE, "unknown-pattern-code", "ZPATCLASS")                                     \
    PROBLEM(MISPLACED_KEYWORD, "bad-parameter", "ZDEVPARINAP")                                     \
    PROBLEM(KEYWORD_VALUE, "bad-parameter", "ZDEVPARVALREQ")                                       \
    PROBLEM(ARGUMENTS, "bad-arguments", "ZEXPR")                                                   \
    PROBLEM(CANNOT_SET, "cannot-set", "ZSVNOSET")                                                  \
    PROBLEM(CANNOT_NEW, "cannot-new", "ZSVNONEW")                                                  \
    PROBLEM(PATTERN_RANGE, "pattern-range", "M10")                                                 \
    PROBLEM(QUIT_ARGUMENT, "quit-argument", "M16")                                                 \
    PROBLEM(REPEATED_FORMAL, "repeated-formal", "M21")                                             \
    PROBLEM(FORMALS_IN_BLOCK, "formals-in-block", "ZNESTFORMP")                                    \
    PROBLEM(JOB_REFERENCE, "job-reference", "M40")                                                 \
    PROBLEM(REPEATED_LABEL, "repeated-label", "M57")

typedef enum Problem {
#define PROBLEM(identifier, finding_code, error_code) PROBLEM_##identifier,
    MUMPS_PROBLEMS(PROBLEM)
#undef PROBLEM
} Problem;

const char *problem_error_code(Problem problem);

/* Gives an ERROR node, and when checking also reports it. The message must outlive the tree. */
Syntax *problem_report(Compilation *compilation, Problem problem, Position position,
                       const char *message);

/* The same for a parse that has failed. */
Syntax *problem_report_parse(const Parser *parser);

#endif

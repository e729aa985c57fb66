// The syntax of M: ANSI X11.1-1995, the MDC draft's SET, and GT.M's extensions. It is their union;
// frontends/mumps/levels.c says which level has what.
//
// One parse takes one line, or one text met at run time. The first token, which has no spelling,
// says which. frontends/mumps/syntax.h gives the shape of each node.

%name mumps_engine
%token_prefix TOKEN_
%token_type {Token}
%default_type {Syntax *}
%extra_context {Parser *parser}
%stack_size PARSER_STACK_SIZE
%include {
#include "frontends/mumps/actions.h"
}
%syntax_error { parser_reject(parser, PARSER_UNEXPECTED); }
%stack_overflow { parser_reject(parser, PARSER_TOO_DEEP); }
%code {
#define GRAMMAR mumps_grammar
#define ENGINE_START mumps_engineInit
#define ENGINE_FEED mumps_engine
#include "frontends/source/lemon_glue.inc"
}

// No rule takes these.
%token STRAY UNCLOSED_STRING.

// An atom takes all that it can. In `DO @X(1)` the parenthesis holds X's subscript and not the
// call's argument; in `DO A+$$B^C` the routine is B's; in `@@X@(1)` the subscript goes with `@X`.
%nonassoc SHORTEST.
%nonassoc OPENING AT_OPEN CARET DOT.

input ::= GOAL_LINE line.
input ::= GOAL_COMMANDS commands_line.
input ::= GOAL_ARGUMENTS command(C) ending. { line_add(parser, C); }
input ::= GOAL_EXPRESSION expression(E) ending. { line_add(parser, E); }
input ::= GOAL_VARIABLE variable(V) ending. { line_add(parser, V); }
input ::= GOAL_PATTERN pattern_operand(P) ending. { line_add(parser, P); }
input ::= GOAL_NAME name(N) ending. { line_add(parser, N); }
input ::= GOAL_LABEL.
input ::= GOAL_LABEL label(L) ending. { line_add(parser, L); }
input ::= GOAL_ENTRY entry(E) ending. { line_add(parser, E); }

ending ::= comment.
ending ::= GAP comment.

// ---- Lines
// The line is filled in as its parts are read, so that what precedes an error survives it.

line ::= head comment.
line ::= head GAP level body.

commands_line ::= level body.
commands_line ::= GAP level body.

head ::= .
head ::= definition.
head ::= definition formals.

definition ::= spelled_label(L). { line_label(parser, L, false); }
definition ::= spelled_label(L) COLON. { line_label(parser, L, true); }

formals ::= OPENING(T) CLOSING. { line_formals(parser, LEAF(LIST, T)); }
formals ::= OPENING formal_list(L) CLOSING. { line_formals(parser, L); }

formal_list(A) ::= spelled_name(N). { A = LIST(N); }
formal_list(A) ::= formal_list(A) COMMA spelled_name(N). { APPEND(A, N); }

level ::= .
level ::= LEVEL(T). { line_level(parser, T); }

body ::= commands comment.
body ::= commands command(C) comment. { line_add(parser, C); }
body ::= commands bare_command(C) comment. { line_add(parser, C); }

commands ::= .
commands ::= commands command(C) GAP. { line_add(parser, C); }
commands ::= commands bare_command(C) WIDE_GAP. { line_add(parser, C); }

comment ::= .
comment ::= COMMENT(T). { line_comment(parser, T); }

// ---- Commands without arguments

bare_command(A) ::= ELSE(T). { A = COMMAND(T, NULL, NULL); }
bare_command(A) ::= FOR(T). { A = COMMAND(T, NULL, NULL); }
bare_command(A) ::= IF(T). { A = COMMAND(T, NULL, NULL); }
bare_command(A) ::= H(T) guard(G). { A = halt_command(parser, T, G); }
bare_command(A) ::= BREAK(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= DO(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= HALT(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= KILL(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= LOCK(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= NEW(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= QUIT(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= TCOMMIT(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= TRESTART(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= TROLLBACK(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= TSTART(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZDEALLOCATE(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZGOTO(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZPRINT(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZSHOW(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZSTEP(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= ZWRITE(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= Z_ALONE(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= Z_WITH_OPTION(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= Z_WITH_VALUE(T) guard(G). { A = COMMAND(T, G, NULL); }
bare_command(A) ::= UNKNOWN_COMMAND(T) guard(G). { A = COMMAND(T, G, NULL); }

// A postconditional.
guard(A) ::= . { A = NULL; }
guard(A) ::= COLON expression(E). { A = E; }

// ---- Commands with arguments
// Wherever an argument may be a variable, `@X` alone parses as one, and is taken for argument
// indirection afterwards.

command(A) ::= BREAK(T) guard(G) SPACE guarded_values(L). { A = COMMAND(T, G, L); }
command(A) ::= CLOSE(T) guard(G) SPACE close_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= DO(T) guard(G) SPACE do_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= FOR(T) SPACE for_argument(F). { A = COMMAND(T, NULL, LIST(F)); }
command(A) ::= GOTO(T) guard(G) SPACE goto_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= H(T) guard(G) SPACE expressions(L). { A = COMMAND(T, G, L); }
command(A) ::= HANG(T) guard(G) SPACE expressions(L). { A = COMMAND(T, G, L); }
command(A) ::= IF(T) SPACE expressions(L). { A = COMMAND(T, NULL, L); }
command(A) ::= JOB(T) guard(G) SPACE job_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= KILL(T) guard(G) SPACE kill_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= LOCK(T) guard(G) SPACE lock_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= MERGE(T) guard(G) SPACE merge_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= NEW(T) guard(G) SPACE new_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= OPEN(T) guard(G) SPACE open_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= QUIT(T) guard(G) SPACE quit_argument(Q). { A = COMMAND(T, G, LIST(Q)); }
command(A) ::= READ(T) guard(G) SPACE read_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= SET(T) guard(G) SPACE set_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= TROLLBACK(T) guard(G) SPACE one_value(L). { A = COMMAND(T, G, L); }
command(A) ::= TSTART(T) guard(G) SPACE tstart_argument(S). { A = COMMAND(T, G, LIST(S)); }
command(A) ::= USE(T) guard(G) SPACE use_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= VIEW(T) guard(G) SPACE view_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= WRITE(T) guard(G) SPACE write_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= XECUTE(T) guard(G) SPACE guarded_values(L). { A = COMMAND(T, G, L); }
command(A) ::= ZALLOCATE(T) guard(G) SPACE claims(L). { A = COMMAND(T, G, L); }
command(A) ::= ZBREAK(T) guard(G) SPACE zbreak_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= ZDEALLOCATE(T) guard(G) SPACE releases(L). { A = COMMAND(T, G, L); }
command(A) ::= ZGOTO(T) guard(G) SPACE zgoto_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= ZMESSAGE(T) guard(G) SPACE view_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= ZPRINT(T) guard(G) SPACE zprint_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= ZSHOW(T) guard(G) SPACE zshow_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= ZSTEP(T) guard(G) SPACE zstep_argument(S). { A = COMMAND(T, G, LIST(S)); }
command(A) ::= ZWRITE(T) guard(G) SPACE zwrite_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= Z_WITH_OPTION(T) guard(G) SPACE option_arguments(L). { A = COMMAND(T, G, L); }
command(A) ::= Z_WITH_VALUE(T) guard(G) SPACE expressions(L). { A = COMMAND(T, G, L); }
command(A) ::= Z_WITH_VARIABLE(T) guard(G) SPACE variables(L). { A = COMMAND(T, G, L); }
command(A) ::= UNKNOWN_COMMAND(T) guard(G) SPACE UNKNOWN_ARGUMENTS. { A = COMMAND(T, G, NULL); }

// ---- DO, GOTO, XECUTE, JOB, FOR and QUIT

do_arguments(A) ::= call(C) guard(G). { A = LIST(guarded(parser, C, G)); }
do_arguments(A) ::= do_arguments(A) COMMA call(C) guard(G). { APPEND(A, guarded(parser, C, G)); }

call(A) ::= internal_call(A).
call(A) ::= AMPERSAND external_call(C). { A = C; }

internal_call(A) ::= entry(E). { A = JOIN(CALL, E, NULL); }
internal_call(A) ::= label_reference(E) actuals(L). { A = JOIN(CALL, E, L); }

external_call(A) ::= external_name(A). [SHORTEST]
external_call(A) ::= external_name(A) actuals(L). { APPEND(A, L); }

external_name(A) ::= packaged_name(A). [SHORTEST]
external_name(A) ::= packaged_name(A) CARET NAME.

packaged_name(A) ::= NAME(T). [SHORTEST] { A = LEAF(EXTERNAL, T); }
packaged_name(A) ::= NAME DOT NAME(T). { A = LEAF(EXTERNAL, T); }

goto_arguments(A) ::= entry(E) guard(G). { A = LIST(guarded(parser, E, G)); }
goto_arguments(A) ::= goto_arguments(A) COMMA entry(E) guard(G).
    { APPEND(A, guarded(parser, E, G)); }

guarded_values(A) ::= expression(E) guard(G). { A = LIST(guarded(parser, E, G)); }
guarded_values(A) ::= guarded_values(A) COMMA expression(E) guard(G).
    { APPEND(A, guarded(parser, E, G)); }

job_arguments(A) ::= job_argument(J). { A = LIST(J); }
job_arguments(A) ::= job_arguments(A) COMMA job_argument(J). { APPEND(A, J); }

job_argument(A) ::= job(A).
job_argument(A) ::= job(J) COLON parameters(P). { A = JOIN(OPTIONS, J, P, NULL, NULL); }
job_argument(A) ::= job(J) COLON optional_parameters(P) timeout(T).
    { A = JOIN(OPTIONS, J, P, T, NULL); }

job(A) ::= internal_call(A).
job(A) ::= bar_environment(E) internal_call(C). { A = within(parser, E, C); }

entry(A) ::= label_reference(A).
entry(A) ::= label(L) offset(O). { A = JOIN(ENTRY, L, O, NULL); }
entry(A) ::= label(L) offset(O) routine(R). { A = JOIN(ENTRY, L, O, R); }
entry(A) ::= offset(O). { A = JOIN(ENTRY, NULL, O, NULL); }
entry(A) ::= offset(O) routine(R). { A = JOIN(ENTRY, NULL, O, R); }

label_reference(A) ::= label(L). [SHORTEST] { A = JOIN(ENTRY, L, NULL, NULL); }
label_reference(A) ::= label(L) routine(R). { A = JOIN(ENTRY, L, NULL, R); }
label_reference(A) ::= routine(R). { A = JOIN(ENTRY, NULL, NULL, R); }

label(A) ::= spelled_label(A).
label(A) ::= indirection(A).

spelled_label(A) ::= spelled_name(A).
spelled_label(A) ::= DIGITS(T). { A = LEAF(NAME, T); }

offset(A) ::= PLUS expression(E). { A = E; }

routine(A) ::= CARET name(N). { A = N; }
routine(A) ::= CARET bar_environment(E) spelled_name(N). { A = within(parser, E, N); }

actuals(A) ::= OPENING(T) actual_list(L) CLOSING. { A = actuals(L, T); }

actual_list(A) ::= actual(X). { A = LIST(X); }
actual_list(A) ::= actual_list(A) COMMA actual(X). { APPEND(A, X); }

actual(A) ::= . { A = NULL; }
actual(A) ::= given_actual(A).

given_actual(A) ::= expression(A).
given_actual(A) ::= DOT(T) name(N). { A = NODE(BY_REFERENCE, T, N); }

for_argument(A) ::= counter(C) EQUAL for_parameters(L). { A = JOIN(ASSIGNMENT, C, L); }

counter(A) ::= local(A).
counter(A) ::= indirection(A).

for_parameters(A) ::= for_parameter(P). { A = LIST(P); }
for_parameters(A) ::= for_parameters(A) COMMA for_parameter(P). { APPEND(A, P); }

for_parameter(A) ::= expression(A).
for_parameter(A) ::= expression(F) COLON expression(S). { A = JOIN(RANGE, F, S, NULL); }
for_parameter(A) ::= expression(F) COLON expression(S) COLON expression(L).
    { A = JOIN(RANGE, F, S, L); }

quit_argument(A) ::= expression(A).
quit_argument(A) ::= STAR(T) local(V). { A = NODE(ALIAS, T, V); }

// ---- SET, MERGE, KILL and NEW

set_arguments(A) ::= set_argument(S). { A = LIST(S); }
set_arguments(A) ::= set_arguments(A) COMMA set_argument(S). { APPEND(A, S); }

set_argument(A) ::= indirection(A).
set_argument(A) ::= destination(D) EQUAL expression(E). { A = JOIN(ASSIGNMENT, D, E); }
set_argument(A) ::= OPENING destinations(L) CLOSING EQUAL expression(E).
    { A = JOIN(ASSIGNMENT, L, E); }
set_argument(A) ::= STAR(T) local(D) EQUAL alias_source(S). { A = NODE(ALIAS, T, D, S); }

alias_source(A) ::= local(A).
alias_source(A) ::= extrinsic(A).

destinations(A) ::= destination(D). { A = LIST(D); }
destinations(A) ::= destinations(A) COMMA destination(D). { APPEND(A, D); }

destination(A) ::= variable(A).
destination(A) ::= property(A).
destination(A) ::= SETTABLE(T). { A = LEAF(SPECIAL, T); }
destination(A) ::= ETRAP(T). { A = LEAF(SPECIAL, T); }
destination(A) ::= OTHER_SPECIAL(T). { A = other_special(parser, T); }
destination(A) ::= PIECE(T) OPENING node_and_one_to_three(L) CLOSING. { A = AS(FUNCTION, T, L); }
destination(A) ::= EXTRACT(T) OPENING node_and_up_to_two(L) CLOSING. { A = AS(FUNCTION, T, L); }
destination(A) ::= QSUBSCRIPT(T) OPENING node_and_one(L) CLOSING. { A = AS(FUNCTION, T, L); }
destination(A) ::= OTHER_FUNCTION(T) OPENING node_and_up_to_three(L) CLOSING.
    { A = other_function(T, L); }
destination(A) ::= FIELDS(T) OPENING fields(L) CLOSING. { A = AS(FUNCTION, T, L); }

// The delimiter or template, and then the variables, of which at least one is present.
fields(A) ::= leading_fields(A) field(F). { APPEND(A, F); }
fields(A) ::= fields(A) COMMA field(F). { APPEND(A, F); }
fields(A) ::= fields(A) COMMA. { APPEND(A, NULL); }

leading_fields(A) ::= one_value(A) COMMA.
leading_fields(A) ::= leading_fields(A) COMMA. { APPEND(A, NULL); }

field(A) ::= variable(V). { A = JOIN(FIELD, V, NULL); }
field(A) ::= variable(V) COLON expression(I). { A = JOIN(FIELD, V, I); }

property(A) ::= object(O) DOT NAME(T). { A = NODE(PROPERTY, T, O, NULL); }
property(A) ::= object(O) DOT NAME(T) actuals(L). { A = NODE(PROPERTY, T, O, L); }

object(A) ::= local(A).
object(A) ::= property(A).

merge_arguments(A) ::= merge_argument(M). { A = LIST(M); }
merge_arguments(A) ::= merge_arguments(A) COMMA merge_argument(M). { APPEND(A, M); }

merge_argument(A) ::= indirection(A).
merge_argument(A) ::= variable(D) EQUAL variable(S). { A = JOIN(ASSIGNMENT, D, S); }

kill_arguments(A) ::= kill_argument(K). { A = LIST(K); }
kill_arguments(A) ::= kill_arguments(A) COMMA kill_argument(K). { APPEND(A, K); }

kill_argument(A) ::= variable(A).
kill_argument(A) ::= exceptions(A).
kill_argument(A) ::= STAR(T). { A = LEAF(ALIAS, T); }
kill_argument(A) ::= STAR(T) local(V). { A = NODE(ALIAS, T, V); }

new_arguments(A) ::= new_argument(N). { A = LIST(N); }
new_arguments(A) ::= new_arguments(A) COMMA new_argument(N). { APPEND(A, N); }

new_argument(A) ::= name(A).
new_argument(A) ::= exceptions(A).
new_argument(A) ::= STACKABLE(T). { A = LEAF(SPECIAL, T); }
new_argument(A) ::= ETRAP(T). { A = LEAF(SPECIAL, T); }
new_argument(A) ::= OTHER_SPECIAL(T). { A = other_special(parser, T); }

exceptions(A) ::= OPENING(T) names(L) CLOSING. { A = AS(NAMES, T, L); }

names(A) ::= name(N). { A = LIST(N); }
names(A) ::= names(A) COMMA name(N). { APPEND(A, N); }

name(A) ::= spelled_name(A).
name(A) ::= indirection(A).

spelled_name(A) ::= NAME(T). { A = LEAF(NAME, T); }

// ---- LOCK and TSTART

lock_arguments(A) ::= lock_argument(L). { A = LIST(L); }
lock_arguments(A) ::= lock_arguments(A) COMMA lock_argument(L). { APPEND(A, L); }

lock_argument(A) ::= claim(A).
lock_argument(A) ::= PLUS(T) claim(C). { A = NODE(INCREMENTAL, T, C); }
lock_argument(A) ::= MINUS(T) claim(C). { A = NODE(INCREMENTAL, T, C); }

claims(A) ::= claim(C). { A = LIST(C); }
claims(A) ::= claims(A) COMMA claim(C). { APPEND(A, C); }

releases(A) ::= resources(R). { A = LIST(R); }
releases(A) ::= releases(A) COMMA resources(R). { APPEND(A, R); }

claim(A) ::= resources(A).
claim(A) ::= resources(R) timeout(T). { A = JOIN(TIMED, R, T); }

resources(A) ::= resource(A).
resources(A) ::= OPENING resource_list(L) CLOSING. { A = L; }

resource_list(A) ::= resource(R). { A = LIST(R); }
resource_list(A) ::= resource_list(A) COMMA resource(R). { APPEND(A, R); }

resource(A) ::= local(A).
resource(A) ::= named_global(A).
resource(A) ::= indirection(A).
resource(A) ::= environment(E) local(V). { A = within(parser, E, V); }

timeout(A) ::= COLON expression(E). { A = E; }

tstart_argument(A) ::= restart(A).
tstart_argument(A) ::= restart(R) COLON parameters(P). { A = JOIN(OPTIONS, R, P, NULL, NULL); }
tstart_argument(A) ::= COLON(T) parameters(P). { A = NODE(OPTIONS, T, NULL, P, NULL, NULL); }

restart(A) ::= name(A).
restart(A) ::= exceptions(A).
restart(A) ::= OPENING(T) CLOSING. { A = LEAF(NAMES, T); }
restart(A) ::= STAR(T). { A = LEAF(EVERYTHING, T); }

// ---- Input and output

open_arguments(A) ::= open_argument(O). { A = LIST(O); }
open_arguments(A) ::= open_arguments(A) COMMA open_argument(O). { APPEND(A, O); }

open_argument(A) ::= device(A).
open_argument(A) ::= expression(D) COLON optional_parameters(P) timeout(T).
    { A = JOIN(OPTIONS, D, P, T, NULL); }
open_argument(A) ::= expression(D) COLON optional_parameters(P) timeout(T) COLON spaces(S).
    { A = JOIN(OPTIONS, D, P, T, S); }
open_argument(A) ::= expression(D) COLON optional_parameters(P) COLON COLON spaces(S).
    { A = JOIN(OPTIONS, D, P, NULL, S); }

// Mnemonic spaces. One alone in parentheses is an ordinary expression.
spaces(A) ::= expression(A).
spaces(A) ::= OPENING several_values(L) CLOSING. { A = L; }

several_values(A) ::= expression(X) COMMA expression(Y). { A = LIST(X, Y); }
several_values(A) ::= several_values(A) COMMA expression(E). { APPEND(A, E); }

use_arguments(A) ::= use_argument(U). { A = LIST(U); }
use_arguments(A) ::= use_arguments(A) COMMA use_argument(U). { APPEND(A, U); }

use_argument(A) ::= device(A).
use_argument(A) ::= expression(D) COLON optional_parameters(P) COLON expression(S).
    { A = JOIN(OPTIONS, D, P, NULL, S); }

close_arguments(A) ::= device(D). { A = LIST(D); }
close_arguments(A) ::= close_arguments(A) COMMA device(D). { APPEND(A, D); }

device(A) ::= expression(A).
device(A) ::= expression(D) COLON parameters(P). { A = JOIN(OPTIONS, D, P, NULL, NULL); }

optional_parameters(A) ::= . { A = NULL; }
optional_parameters(A) ::= parameters(A).

parameters(A) ::= parameter(P). { A = LIST(P); }
parameters(A) ::= PARAMETERS_OPEN(T) parameter_list(L) CLOSING. { A = AS(LIST, T, L); }

parameter_list(A) ::= optional_parameter(P). { A = LIST(P); }
parameter_list(A) ::= parameter_list(A) COLON optional_parameter(P). { APPEND(A, P); }

optional_parameter(A) ::= . { A = NULL; }
optional_parameter(A) ::= parameter(A).

parameter(A) ::= expression(A).
parameter(A) ::= KEYWORD(T). { A = LEAF(KEYWORD, T); }
parameter(A) ::= KEYWORD(T) EQUAL expression(E). { A = NODE(KEYWORD, T, E); }

read_arguments(A) ::= read_argument(R). { A = LIST(R); }
read_arguments(A) ::= read_arguments(A) COMMA read_argument(R). { APPEND(A, R); }

read_argument(A) ::= STRING(T). { A = LEAF(STRING, T); }
read_argument(A) ::= format(A).
read_argument(A) ::= reading(A).
read_argument(A) ::= reading(R) timeout(T). { A = JOIN(TIMED, R, T); }

reading(A) ::= variable(A).
reading(A) ::= variable(V) HASH(T) expression(E). { A = NODE(COUNTED, T, V, E); }
reading(A) ::= STAR(T) variable(V). { A = NODE(CODE, T, V); }

write_arguments(A) ::= write_argument(W). { A = LIST(W); }
write_arguments(A) ::= write_arguments(A) COMMA write_argument(W). { APPEND(A, W); }

write_argument(A) ::= expression(A).
write_argument(A) ::= format(A).
write_argument(A) ::= STAR(T) expression(E). { A = NODE(CODE, T, E); }

format(A) ::= feeds(A).
format(A) ::= positioning(P). { A = JOIN(FORMAT, P); }
format(A) ::= feeds(A) positioning(P). { APPEND(A, P); }

feeds(A) ::= feed(F). { A = JOIN(FORMAT, F); }
feeds(A) ::= feeds(A) feed(F). { APPEND(A, F); }

feed(A) ::= BANG(T). { A = LEAF(NEW_LINE, T); }
feed(A) ::= HASH(T). { A = LEAF(NEW_PAGE, T); }

positioning(A) ::= QUESTION(T) expression(E). { A = NODE(TAB, T, E); }
positioning(A) ::= SLASH NAME(T). { A = LEAF(CONTROL, T); }
positioning(A) ::= SLASH NAME(T) OPENING control_actuals(L) CLOSING. { A = AS(CONTROL, T, L); }

// Unlike a call, a control mnemonic cannot have `()`.
control_actuals(A) ::= given_actual(X). { A = LIST(X); }
control_actuals(A) ::= actual_list(A) COMMA actual(X). { APPEND(A, X); }

view_arguments(A) ::= view_argument(V). { A = LIST(V); }
view_arguments(A) ::= view_arguments(A) COMMA view_argument(V). { APPEND(A, V); }

view_argument(A) ::= expression(A).
view_argument(A) ::= tuple(A).

tuple(A) ::= expression(X) COLON expression(Y). { A = JOIN(TUPLE, X, Y); }
tuple(A) ::= tuple(A) COLON expression(E). { APPEND(A, E); }

// ---- GT.M's commands

option_arguments(A) ::= option_argument(O). { A = LIST(O); }
option_arguments(A) ::= option_arguments(A) COMMA option_argument(O). { APPEND(A, O); }

option_argument(A) ::= expression(A).
option_argument(A) ::= expression(X) COLON expression(Y). { A = JOIN(TUPLE, X, Y); }

zbreak_arguments(A) ::= zbreak_argument(B). { A = LIST(B); }
zbreak_arguments(A) ::= zbreak_arguments(A) COMMA zbreak_argument(B). { APPEND(A, B); }

zbreak_argument(A) ::= entry(A).
zbreak_argument(A) ::= entry(E) COLON expression(X). { A = JOIN(TUPLE, E, X); }
zbreak_argument(A) ::= entry(E) COLON optional_value(X) COLON expression(N).
    { A = JOIN(TUPLE, E, X, N); }
zbreak_argument(A) ::= MINUS(T) entry(E). { A = NODE(REMOVAL, T, E); }
zbreak_argument(A) ::= MINUS(T) STAR. { A = LEAF(REMOVAL, T); }

zgoto_arguments(A) ::= zgoto_argument(G). { A = LIST(G); }
zgoto_arguments(A) ::= zgoto_arguments(A) COMMA zgoto_argument(G). { APPEND(A, G); }

zgoto_argument(A) ::= expression(A).
zgoto_argument(A) ::= expression(L) COLON entry(E) guard(G).
    { A = guarded(parser, JOIN(TUPLE, L, E), G); }
zgoto_argument(A) ::= expression(L) COLON COLON expression(G). { A = guarded(parser, L, G); }

zprint_arguments(A) ::= zprint_argument(P). { A = LIST(P); }
zprint_arguments(A) ::= zprint_arguments(A) COMMA zprint_argument(P). { APPEND(A, P); }

zprint_argument(A) ::= entry(A).
zprint_argument(A) ::= entry(F) COLON line_reference(L). { A = JOIN(TUPLE, F, L); }

line_reference(A) ::= label(L). { A = JOIN(ENTRY, L, NULL, NULL); }
line_reference(A) ::= label(L) offset(O). { A = JOIN(ENTRY, L, O, NULL); }
line_reference(A) ::= offset(O). { A = JOIN(ENTRY, NULL, O, NULL); }

zshow_arguments(A) ::= zshow_argument(S). { A = LIST(S); }
zshow_arguments(A) ::= zshow_arguments(A) COMMA zshow_argument(S). { APPEND(A, S); }

zshow_argument(A) ::= expression(A).
zshow_argument(A) ::= optional_value(E) COLON variable(V). { A = JOIN(TUPLE, E, V); }

zstep_argument(A) ::= spelled_name(A).
zstep_argument(A) ::= spelled_name(N) COLON expression(E). { A = JOIN(TUPLE, N, E); }

zwrite_arguments(A) ::= zwrite_argument(W). { A = LIST(W); }
zwrite_arguments(A) ::= zwrite_arguments(A) COMMA zwrite_argument(W). { APPEND(A, W); }

zwrite_argument(A) ::= special_variable(A).
zwrite_argument(A) ::= listed(A).
zwrite_argument(A) ::= listed(V) OPENING selectors(L) CLOSING. { A = JOIN(SELECTION, V, L); }
zwrite_argument(A) ::= CARET(T) OPENING selectors(L) CLOSING.
    { A = JOIN(SELECTION, LEAF(NAKED, T), L); }
zwrite_argument(A) ::= AT(T) atom(X). { A = NODE(INDIRECTION, T, X); }
zwrite_argument(A) ::= AT(T) atom(X) AT_OPEN selectors(L) CLOSING.
    { A = JOIN(SELECTION, NODE(INDIRECTION, T, X), L); }

listed(A) ::= NAME(T). { A = LEAF(LOCAL, T); }
listed(A) ::= CARET(C) NAME(T). { A = global(parser, C, T, NULL); }
listed(A) ::= MATCH pattern(P). { A = P; }
listed(A) ::= CARET(T) MATCH pattern(P). { A = NODE(TUPLE, T, P); }

selectors(A) ::= selector(S). { A = LIST(S); }
selectors(A) ::= selectors(A) COMMA selector(S). { APPEND(A, S); }

selector(A) ::= optional_value(A).
selector(A) ::= optional_value(F) COLON(T) optional_value(L). { A = NODE(TUPLE, T, F, L); }
selector(A) ::= MATCH pattern(P). { A = P; }
selector(A) ::= STAR(T). { A = LEAF(EVERYTHING, T); }

// ---- Expressions
// Binary operators have no precedence: 1+2*3 is 9.

expression(A) ::= atom(A).
expression(A) ::= expression(L) operator(T) atom(R). { A = NODE(BINARY, T, L, R); }
expression(A) ::= expression(L) truth_operator(T) atom(R). { A = NODE(BINARY, T, L, R); }
expression(A) ::= expression(L) NOT truth_operator(T) atom(R). { A = NODE(NEGATED, T, L, R); }
expression(A) ::= expression(L) MATCH(T) pattern_operand(P). { A = match(parser, T, L, P, false); }
expression(A) ::= expression(L) NOT MATCH(T) pattern_operand(P).
    { A = match(parser, T, L, P, true); }

%type operator {Token}
operator(A) ::= PLUS(A).
operator(A) ::= MINUS(A).
operator(A) ::= STAR(A).
operator(A) ::= SLASH(A).
operator(A) ::= BACKSLASH(A).
operator(A) ::= HASH(A).
operator(A) ::= POWER(A).
operator(A) ::= UNDERSCORE(A).
operator(A) ::= AT_MOST(A).
operator(A) ::= AT_LEAST(A).

%type truth_operator {Token}
truth_operator(A) ::= EQUAL(A).
truth_operator(A) ::= LESS(A).
truth_operator(A) ::= GREATER(A).
truth_operator(A) ::= LEFT_BRACKET(A).
truth_operator(A) ::= RIGHT_BRACKET(A).
truth_operator(A) ::= SORTS_AFTER(A).
truth_operator(A) ::= AMPERSAND(A).
truth_operator(A) ::= BANG(A).

expressions(A) ::= expression(E). { A = LIST(E); }
expressions(A) ::= expressions(A) COMMA expression(E). { APPEND(A, E); }

optional_value(A) ::= . { A = NULL; }
optional_value(A) ::= expression(A).

atom(A) ::= DIGITS(T). { A = LEAF(NUMBER, T); }
atom(A) ::= NUMBER(T). { A = LEAF(NUMBER, T); }
atom(A) ::= STRING(T). { A = LEAF(STRING, T); }
atom(A) ::= variable(A).
atom(A) ::= special_variable(A).
atom(A) ::= function(A).
atom(A) ::= extrinsic(A).
atom(A) ::= EXTERNAL external_call(C). { A = C; }
atom(A) ::= OPENING(T) expression(E) CLOSING. { A = NODE(GROUP, T, E); }
atom(A) ::= PLUS(T) atom(X). { A = NODE(PLUS, T, X); }
atom(A) ::= MINUS(T) atom(X). { A = NODE(MINUS, T, X); }
atom(A) ::= NOT(T) atom(X). { A = NODE(NOT, T, X); }

extrinsic(A) ::= EXTRINSIC(T) label_reference(E). [SHORTEST] { A = NODE(EXTRINSIC, T, E, NULL); }
extrinsic(A) ::= EXTRINSIC(T) label_reference(E) actuals(L). { A = NODE(EXTRINSIC, T, E, L); }

special_variable(A) ::= SPECIAL(T). { A = LEAF(SPECIAL, T); }
special_variable(A) ::= SETTABLE(T). { A = LEAF(SPECIAL, T); }
special_variable(A) ::= STACKABLE(T). { A = LEAF(SPECIAL, T); }
special_variable(A) ::= ETRAP(T). { A = LEAF(SPECIAL, T); }
special_variable(A) ::= OTHER_SPECIAL(T). { A = other_special(parser, T); }

// ---- Variables

variables(A) ::= variable(V). { A = LIST(V); }
variables(A) ::= variables(A) COMMA variable(V). { APPEND(A, V); }

variable(A) ::= local(A).
variable(A) ::= named_global(A).
variable(A) ::= indirection(A).
variable(A) ::= CARET(T) subscripts(L). { A = AS(NAKED, T, L); }
variable(A) ::= STRUCTURED local(V). { A = structured(V); }
variable(A) ::= STRUCTURED bar_environment(E) local(V). { A = within(parser, E, structured(V)); }

local(A) ::= NAME(T). [SHORTEST] { A = LEAF(LOCAL, T); }
local(A) ::= NAME(T) subscripts(L). { A = AS(LOCAL, T, L); }

named_global(A) ::= CARET(C) NAME(T). [SHORTEST] { A = global(parser, C, T, NULL); }
named_global(A) ::= CARET(C) NAME(T) subscripts(L). { A = global(parser, C, T, L); }
named_global(A) ::= CARET(C) environment(E) NAME(T). [SHORTEST]
    { A = within(parser, E, global(parser, C, T, NULL)); }
named_global(A) ::= CARET(C) environment(E) NAME(T) subscripts(L).
    { A = within(parser, E, global(parser, C, T, L)); }

subscripts(A) ::= OPENING expressions(L) CLOSING. { A = L; }

indirection(A) ::= AT(T) atom(X). [SHORTEST] { A = NODE(INDIRECTION, T, X); }
indirection(A) ::= AT(T) atom(X) AT_OPEN expressions(L) CLOSING. { A = NODE(INDIRECTION, T, X, L); }

// Brackets hold atoms, since `]` is also an operator.
environment(A) ::= bar_environment(A).
environment(A) ::= LEFT_BRACKET(T) atom(X) RIGHT_BRACKET. { A = NODE(ENVIRONMENT, T, X, NULL); }
environment(A) ::= LEFT_BRACKET(T) atom(X) COMMA atom(Y) RIGHT_BRACKET.
    { A = NODE(ENVIRONMENT, T, X, Y); }

bar_environment(A) ::= BAR(T) expression(X) BAR. { A = NODE(ENVIRONMENT, T, X, NULL); }
bar_environment(A) ::= BAR(T) expression(X) COMMA expression(Y) BAR.
    { A = NODE(ENVIRONMENT, T, X, Y); }

// ---- Functions
// A token stands for all the functions that take the same arguments. The numbers in its name are
// the fewest and the most, and NODE means that the first is a variable.

function(A) ::= FUNCTION_1(T) OPENING one_value(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= FUNCTION_1_2(T) OPENING one_or_two_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= FUNCTION_1_3(T) OPENING one_to_three_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= FUNCTION_2_3(T) OPENING two_or_three_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= FUNCTION_MANY(T) OPENING expressions(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= NODE_FUNCTION_1(T) OPENING node(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= NODE_FUNCTION_1_2(T) OPENING node_and_up_to_one(L) CLOSING.
    { A = AS(FUNCTION, T, L); }
function(A) ::= EXTRACT(T) OPENING one_to_three_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= PIECE(T) OPENING two_to_four_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= QSUBSCRIPT(T) OPENING two_values(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= SELECT(T) OPENING choices(L) CLOSING. { A = AS(FUNCTION, T, L); }
function(A) ::= TEXT(T) OPENING entry(E) CLOSING. { A = NODE(FUNCTION, T, E); }
function(A) ::= OTHER_FUNCTION(T) actuals(L). { A = other_function(T, L); }

choices(A) ::= choice(C). { A = LIST(C); }
choices(A) ::= choices(A) COMMA choice(C). { APPEND(A, C); }

choice(A) ::= expression(C) COLON expression(V). { A = JOIN(CHOICE, C, V); }

one_value(A) ::= expression(E). { A = LIST(E); }
two_values(A) ::= one_value(A) COMMA expression(E). { APPEND(A, E); }
three_values(A) ::= two_values(A) COMMA expression(E). { APPEND(A, E); }

one_or_two_values(A) ::= one_value(A).
one_or_two_values(A) ::= two_values(A).

one_to_three_values(A) ::= one_value(A).
one_to_three_values(A) ::= two_or_three_values(A).

two_or_three_values(A) ::= two_values(A).
two_or_three_values(A) ::= three_values(A).

two_to_four_values(A) ::= two_or_three_values(A).
two_to_four_values(A) ::= three_values(A) COMMA expression(E). { APPEND(A, E); }

node(A) ::= variable(V). { A = LIST(V); }
node_and_one(A) ::= node(A) COMMA expression(E). { APPEND(A, E); }
node_and_two(A) ::= node_and_one(A) COMMA expression(E). { APPEND(A, E); }

node_and_up_to_one(A) ::= node(A).
node_and_up_to_one(A) ::= node_and_one(A).

node_and_up_to_two(A) ::= node_and_up_to_one(A).
node_and_up_to_two(A) ::= node_and_two(A).

node_and_one_to_three(A) ::= node_and_one(A).
node_and_one_to_three(A) ::= node_and_two(A).
node_and_one_to_three(A) ::= node_and_two(A) COMMA expression(E). { APPEND(A, E); }

node_and_up_to_three(A) ::= node(A).
node_and_up_to_three(A) ::= node_and_one_to_three(A).

// ---- Patterns

pattern_operand(A) ::= pattern(A).
pattern_operand(A) ::= indirection(A).

pattern(A) ::= repetition(R). { A = JOIN(PATTERN, R); }
pattern(A) ::= pattern(A) repetition(R). { APPEND(A, R); }

repetition(A) ::= REPEAT(T) repeated(X). { A = NODE(REPEAT, T, X); }

repeated(A) ::= CODES(T). { A = LEAF(CODES, T); }
repeated(A) ::= UNKNOWN_CODES(T). { A = LEAF(OTHER_CODES, T); }
repeated(A) ::= STRING(T). { A = LEAF(STRING, T); }
repeated(A) ::= OPENING(T) alternatives(L) CLOSING. { A = AS(ALTERNATION, T, L); }

alternatives(A) ::= pattern(P). { A = LIST(P); }
alternatives(A) ::= alternatives(A) COMMA pattern(P). { APPEND(A, P); }

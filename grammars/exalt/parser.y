/* EXALT's syntax.
 *
 * The grammar settles whether each operator is prefix, dyadic or postfix, and leaves an expression
 * as a chain of operands and operators. Programs can give their own operators any priority, so
 * chains are grouped afterwards, by the table in frontends/exalt/operators.def. */
%name exalt_engine
%token_prefix TOKEN_
%token_type {Token}
%default_type {Syntax *}
%extra_context {Parser *parser}
%stack_size PARSER_STACK_SIZE
%include {
#include "frontends/exalt/syntax.h"
}
%syntax_error { parser_reject(parser, PARSER_UNEXPECTED); }
%stack_overflow { parser_reject(parser, PARSER_TOO_DEEP); }
%code {
#define GRAMMAR exalt_grammar
#define ENGINE_START exalt_engineInit
#define ENGINE_FEED exalt_engine
#include "frontends/source/lemon_glue.inc"
}

%token ILLEGAL.

program ::= lines(L).            { parser->result = L; }
/* At a prompt, SHOW is put before a line that starts with no keyword. */
program ::= SHOW expression(E).  { parser->result = exalt_show(parser, E); }

lines(A) ::= line(L).                   { A = exalt_list(parser, EXALT_LINES, L); }
lines(A) ::= lines(B) NEWLINE line(L).  { A = syntax_append(parser, B, L); }

line(A) ::= .                       { A = NULL; }
line(A) ::= statement(A).
line(A) ::= LABEL(T).               { A = SYNTAX(parser, EXALT_NUMBERED, T, NULL); }
line(A) ::= LABEL(T) statement(S).  { A = SYNTAX(parser, EXALT_NUMBERED, T, S); }

block(A) ::= LBRACE lines(L) RBRACE.  { A = L; }

/* Assignment. Before the first `=`, `/` and `+` join targets: in A/B=C=D/E, the targets are A and
 * B, and the value is the comparison of C with D/E. */

statement(A) ::= LET assignment(B).  { A = B; }
statement(A) ::= assignment(A).

assignment(A) ::= targets(T) assigner(O) expression(E) handlers(H).
    { A = exalt_at(parser, EXALT_LET, T, SYNTAX_LIST(T, O, E, H)); }

assigner(A) ::= EQUAL(T).                       { A = exalt_operator(parser, T, NULL); }
assigner(A) ::= ASSIGN|NAMED(T) parameters(P).  { A = exalt_operator(parser, T, P); }

targets(A) ::= parts(P).                   { A = exalt_list(parser, EXALT_TARGETS, P); }
targets(A) ::= targets(B) SLASH parts(P).  { A = syntax_append(parser, B, P); }

parts(A) ::= part(P).                { A = exalt_list(parser, EXALT_PARTS, P); }
parts(A) ::= parts(B) PLUS part(P).  { A = syntax_append(parser, B, P); }

part(A) ::= place(A).
part(A) ::= LPAREN targets(T) RPAREN.  { A = T; }

place(A) ::= NAME(T).     { A = syntax_leaf(parser, EXALT_NAME, T); }
place(A) ::= BUILTIN(T).  { A = syntax_leaf(parser, EXALT_BUILTIN, T); }
place(A) ::= place(B) LPAREN arguments(L) RPAREN.
    { A = exalt_at(parser, EXALT_APPLY, B, SYNTAX_LIST(B, L)); }

handlers(A) ::= .                      { A = NULL; }
handlers(A) ::= SEMICOLON clauses(C).  { A = C; }

clauses(A) ::= clause(C).                   { A = exalt_list(parser, EXALT_LIST, C); }
clauses(A) ::= clauses(B) COMMA clause(C).  { A = syntax_append(parser, B, C); }

clause(A) ::= NAME(T) EQUAL alternative(B).  { A = SYNTAX(parser, EXALT_CLAUSE, T, B); }

/* Control */

alternative(A) ::= number(A).
alternative(A) ::= block(A).
alternative(A) ::= STAR.  { A = NULL; }

number(A) ::= INTEGER(T).  { A = syntax_leaf(parser, EXALT_INTEGER, T); }

statement(A) ::= IF(T) expression(C) COMMA alternative(Y).
    { A = SYNTAX(parser, EXALT_IF, T, C, Y, NULL); }
statement(A) ::= IF(T) expression(C) COMMA alternative(Y) COMMA alternative(N).
    { A = SYNTAX(parser, EXALT_IF, T, C, Y, N); }
statement(A) ::= TEST(T) expression(X) COMMA alternative(N) COMMA alternative(Z)
                 COMMA alternative(P).
    { A = SYNTAX(parser, EXALT_TEST, T, X, N, Z, P); }

statement(A) ::= FOR(T) name(V) EQUAL expression(S) COMMA expression(E) step(I) counted_body(B).
    { A = SYNTAX(parser, EXALT_FOR, T, B, V, S, E, I); }
statement(A) ::= WHILE(T) expression(C) guarded_body(B).
    { A = SYNTAX(parser, EXALT_WHILE, T, B, C); }
statement(A) ::= UNTIL(T) expression(C) guarded_body(B).
    { A = SYNTAX(parser, EXALT_UNTIL, T, B, C); }

step(A) ::= .                     { A = NULL; }
step(A) ::= COMMA expression(E).  { A = E; }

counted_body(A) ::= .                    { A = NULL; }
counted_body(A) ::= SEMICOLON block(B).  { A = B; }

guarded_body(A) ::= .                { A = NULL; }
guarded_body(A) ::= COMMA block(B).  { A = B; }

statement(A) ::= REPEAT(T) number(N).  { A = SYNTAX(parser, EXALT_REPEAT, T, N); }
statement(A) ::= GOTO(T) number(N).    { A = SYNTAX(parser, EXALT_GOTO, T, N); }
statement(A) ::= GOSUB(T) number(N).   { A = SYNTAX(parser, EXALT_GOSUB, T, N); }
statement(A) ::= CALL(T) place(P).     { A = SYNTAX(parser, EXALT_CALL, T, P); }
statement(A) ::= RETURN(T).            { A = syntax_leaf(parser, EXALT_RETURN, T); }
statement(A) ::= STOP(T).              { A = syntax_leaf(parser, EXALT_STOP, T); }
statement(A) ::= END(T).               { A = syntax_leaf(parser, EXALT_END, T); }

/* Input and output */

statement(A) ::= PRINT(T).           { A = SYNTAX(parser, EXALT_PRINT, T, NULL, NULL); }
statement(A) ::= PRINT(T) items(L).  { A = SYNTAX(parser, EXALT_PRINT, T, NULL, L); }
statement(A) ::= PRINT(T) SEMICOLON string(C) SEMICOLON items(L).
    { A = SYNTAX(parser, EXALT_PRINT, T, C, L); }
statement(A) ::= INPUT(T) places(L) handlers(H).  { A = SYNTAX(parser, EXALT_INPUT, T, L, H); }

items(A) ::= expression(E).                 { A = exalt_list(parser, EXALT_LIST, E); }
items(A) ::= items(B) COMMA expression(E).  { A = syntax_append(parser, B, E); }

places(A) ::= place(P).                  { A = exalt_list(parser, EXALT_LIST, P); }
places(A) ::= places(B) COMMA place(P).  { A = syntax_append(parser, B, P); }

/* Declarations. A type's name is a keyword only at the start of a statement. */

statement(A) ::= DIM(T) declarators(L).  { A = SYNTAX(parser, EXALT_DECLARATION, T, NULL, L); }
statement(A) ::= TYPE(T) qualifier(Q) declarators(L).
    { A = SYNTAX(parser, EXALT_DECLARATION, T, SYNTAX(parser, EXALT_TYPE, T, Q), L); }

qualifier(A) ::= .                { A = NULL; }
qualifier(A) ::= type(A).
qualifier(A) ::= STAR number(N).  { A = N; }

type(A) ::= LPAREN NAME(T) qualifier(Q) RPAREN.  { A = SYNTAX(parser, EXALT_TYPE, T, Q); }

declarators(A) ::= declarator(D).                       { A = exalt_list(parser, EXALT_LIST, D); }
declarators(A) ::= declarators(B) COMMA declarator(D).  { A = syntax_append(parser, B, D); }

declarator(A) ::= NAME(T) shape(S).  { A = SYNTAX(parser, EXALT_DECLARATOR, T, S, NULL); }
declarator(A) ::= NAME(T) shape(S) SLASH data(D) SLASH.
    { A = SYNTAX(parser, EXALT_DECLARATOR, T, S, D); }

shape(A) ::= .                                       { A = NULL; }
shape(A) ::= LPAREN|DOT_LPAREN arguments(L) RPAREN.  { A = L; }

/* A datum is an expression without a bare `/`, which would end the data: in X/1/,Y/2/ it must. */
data(A) ::= datum(D).                { A = exalt_list(parser, EXALT_LIST, D); }
data(A) ::= data(B) COMMA datum(D).  { A = syntax_append(parser, B, D); }

datum(A) ::= operand(X).                { A = exalt_list(parser, EXALT_CHAIN, X); }
datum(A) ::= open_datum(B) operand(X).  { A = syntax_append(parser, B, X); }
datum(A) ::= datum(B) postfix(O).       { A = syntax_append(parser, B, O); }

open_datum(A) ::= prefix(O).                { A = exalt_list(parser, EXALT_CHAIN, O); }
open_datum(A) ::= open_datum(B) prefix(O).  { A = syntax_append(parser, B, O); }
open_datum(A) ::= datum(B) DYADIC|PREFIX_DYADIC|PLUS|STAR(T).
    { A = syntax_append(parser, B, exalt_reading(parser, EXALT_DYADIC, T, NULL, NULL)); }

/* Subprograms */

statement(A) ::= FUNCTION(T) optional_type(R) name(N) signature(L).
    { A = SYNTAX(parser, EXALT_FUNCTION, T, R, N, L); }
statement(A) ::= LEFT_FUNCTION(T) optional_type(R) name(N) signature(L).
    { A = SYNTAX(parser, EXALT_LEFT_FUNCTION, T, R, N, L); }
statement(A) ::= SUBROUTINE(T) name(N) signature(L).
    { A = SYNTAX(parser, EXALT_SUBROUTINE, T, NULL, N, L); }
statement(A) ::= OPERATOR(T) type(R) EQUAL side(X) NAMED(N) side(Y).
    { A = SYNTAX(parser, EXALT_OPERATOR_HEADER, T, R, exalt_operator(parser, N, NULL),
                 SYNTAX(parser, EXALT_LIST, T, X, Y)); }

optional_type(A) ::= .  { A = NULL; }
optional_type(A) ::= type(A).

signature(A) ::= .                          { A = NULL; }
signature(A) ::= LPAREN RPAREN.             { A = NULL; }
signature(A) ::= LPAREN formals(L) RPAREN.  { A = L; }

formals(A) ::= formal(F).                       { A = exalt_list(parser, EXALT_LIST, F); }
formals(A) ::= formals(B) separator formal(F).  { A = syntax_append(parser, B, F); }

formal(A) ::= optional_type(R) NAME(T) shape(S).  { A = SYNTAX(parser, EXALT_FORMAL, T, S, R); }

side(A) ::= .  { A = NULL; }
side(A) ::= formal(A).

/* Expressions. An open chain still needs an operand; a closed one does not.
 *
 * An operator that can be dyadic is dyadic wherever anything follows it: 5!+1 is 5!(+1), and 5!*2
 * is an error. It is postfix only at the end, as in (5!)*2. */

expression(A) ::= closed(A).
expression(A) ::= closed(B) dyadic_or_postfix(T).
    { A = syntax_append(parser, B, exalt_reading(parser, EXALT_POSTFIX, T, NULL, NULL)); }

closed(A) ::= operand(X).            { A = exalt_list(parser, EXALT_CHAIN, X); }
closed(A) ::= open(B) operand(X).    { A = syntax_append(parser, B, X); }
closed(A) ::= closed(B) postfix(O).  { A = syntax_append(parser, B, O); }

open(A) ::= prefix(O).            { A = exalt_list(parser, EXALT_CHAIN, O); }
open(A) ::= open(B) prefix(O).    { A = syntax_append(parser, B, O); }
open(A) ::= closed(B) dyadic(O).  { A = syntax_append(parser, B, O); }

prefix(A) ::= prefix_word(T) parameters(P) results(R).
    { A = exalt_reading(parser, EXALT_PREFIX, T, P, R); }
dyadic(A) ::= dyadic_word(T) parameters(P) results(R).
    { A = exalt_reading(parser, EXALT_DYADIC, T, P, R); }
postfix(A) ::= POSTFIX|PREFIX_POSTFIX(T).
    { A = exalt_reading(parser, EXALT_POSTFIX, T, NULL, NULL); }

%type prefix_word {Token}
prefix_word(A) ::= PREFIX|PREFIX_POSTFIX(T).  { A = T; }
prefix_word(A) ::= dyadic_or_prefix(A).

%type dyadic_word {Token}
dyadic_word(A) ::= DYADIC|PREFIX_DYADIC|SLASH|EQUAL|ASSIGN(T).  { A = T; }
dyadic_word(A) ::= dyadic_or_postfix(A).

%type dyadic_or_prefix {Token}
dyadic_or_prefix(A) ::= PREFIX_DYADIC|PLUS|BANG|NAMED(T).  { A = T; }

%type dyadic_or_postfix {Token}
dyadic_or_postfix(A) ::= STAR|PLUS|BANG|NAMED(T).  { A = T; }

/* The dot tells A &ROT.(1) B, an operator-function, from A &ROT (B). */
parameters(A) ::= .                                { A = NULL; }
parameters(A) ::= DOT_LPAREN arguments(L) RPAREN.  { A = L; }

results(A) ::= .  { A = NULL; }
results(A) ::= brackets(A).

brackets(A) ::= LBRACKET arguments(L) RBRACKET.  { A = L; }

operand(A) ::= name(A).
operand(A) ::= number(A).
operand(A) ::= string(A).
operand(A) ::= REAL(T).                         { A = syntax_leaf(parser, EXALT_REAL, T); }
operand(A) ::= BUILTIN(T).                      { A = syntax_leaf(parser, EXALT_BUILTIN, T); }
operand(A) ::= LPAREN(T) expression(E) RPAREN.  { A = SYNTAX(parser, EXALT_GROUP, T, E); }
operand(A) ::= operand(B) LPAREN arguments(L) RPAREN.
    { A = exalt_at(parser, EXALT_APPLY, B, SYNTAX_LIST(B, L)); }

name(A) ::= NAME(T).      { A = syntax_leaf(parser, EXALT_NAME, T); }
string(A) ::= STRING(T).  { A = syntax_leaf(parser, EXALT_STRING, T); }

/* Subscripts and arguments are one list, whose separators give it its meaning. */
arguments(A) ::= argument(X).
    { A = exalt_list(parser, EXALT_ARGUMENTS, SYNTAX(parser, EXALT_ARGUMENT, (Token){0}, X)); }
arguments(A) ::= arguments(B) separator(S) argument(X).
    { A = syntax_append(parser, B, SYNTAX(parser, EXALT_ARGUMENT, S, X)); }

%type separator {Token}
separator(A) ::= COMMA|SEMICOLON|SEPARATOR(T).  { A = T; }

argument(A) ::= .  { A = NULL; }
argument(A) ::= expression(A).
argument(A) ::= brackets(A).
argument(A) ::= DYADIC|STAR|SLASH|EQUAL(T).  { A = exalt_operator(parser, T, NULL); }
argument(A) ::= dyadic_or_prefix(T).         { A = exalt_operator(parser, T, NULL); }

// USM's grammar. A statement is a line, with the more deeply indented lines after it as its body.
// INDENT and DEDENT stand where the indent grows and shrinks; blank and comment lines give nothing.

%name usm_engine
%token_prefix TOKEN_
%token_type {Token}
%default_type {Syntax *}
%extra_context {Parser *parser}
%stack_size PARSER_STACK_SIZE
%include {
#include "frontends/usm/tree.h"
}
%syntax_error { parser_reject(parser, PARSER_UNEXPECTED); }
%stack_overflow { parser_reject(parser, PARSER_TOO_DEEP); }
%code {
#define GRAMMAR usm_grammar
#define ENGINE_START usm_engineInit
#define ENGINE_FEED usm_engine
#include "frontends/source/lemon_glue.inc"
}

// What the lexer gives for text that is no word. No rule accepts it.
%token INVALID.

program ::= statements(B). { parser->result = B; }

statements(A) ::= . { A = usm_list(parser, USM_BLOCK, NULL); }
statements(A) ::= statements(B) statement(S). { A = syntax_append(parser, B, S); }
statements(A) ::= statements(B) return(R) NEWLINE. { A = syntax_append(parser, B, R); }

body(A) ::= . { A = usm_list(parser, USM_BLOCK, NULL); }
body(A) ::= INDENT statements(B) DEDENT. { A = B; }

statement(A) ::= phrase(P) NEWLINE. { A = P; }
statement(A) ::= break(B) NEWLINE. { A = B; }
statement(A) ::= conditions(C) NEWLINE body(B). { A = usm_if(parser, C, B); }
statement(A) ::= conditions(C) break(B) NEWLINE. { A = usm_if(parser, C, B); }
statement(A) ::= conditions(C) return(R) NEWLINE. { A = usm_if(parser, C, R); }
statement(A) ::= WHILE(T) condition(C) NEWLINE body(B). { A = SYNTAX(parser, USM_WHILE, T, C, B); }
statement(A) ::= REPEAT(T) bounds(L) counter(C) NEWLINE body(B).
    { A = SYNTAX(parser, USM_REPEAT, T, L, C, B); }

// The cases stand at the indent of their `!`, or one level deeper.
statement(A) ::= SELECT(T) value(V) NEWLINE cases(C). { A = SYNTAX(parser, USM_SELECT, T, V, C); }
statement(A) ::= SELECT(T) value(V) NEWLINE INDENT cases(C) DEDENT.
    { A = SYNTAX(parser, USM_SELECT, T, V, C); }

statement(A) ::= DEFINE inputs(I) METHOD(T) NEWLINE definition(B) return(R) NEWLINE.
    { A = usm_method(parser, USM_FUNCTION, T, SYNTAX_LIST(I, B, R)); }

// A `}` that is in no inner structure closes the definition, so it is not one of these statements.
definition(A) ::= . { A = usm_list(parser, USM_BLOCK, NULL); }
definition(A) ::= INDENT steps(B) DEDENT. { A = B; }

steps(A) ::= . { A = usm_list(parser, USM_BLOCK, NULL); }
steps(A) ::= steps(B) statement(S). { A = syntax_append(parser, B, S); }

inputs(A) ::= . { A = usm_list(parser, USM_LIST, NULL); }
inputs(A) ::= inputs(L) variable(V). { A = syntax_append(parser, L, V); }

// Everything after a method is an output, up to the next method: in `a a .* b b .*` both b are.
phrase(A) ::= operands(P). { A = P; }
phrase(A) ::= calls(P). { A = P; }

operands(A) ::= value(V). { A = usm_list(parser, USM_PHRASE, V); }
operands(A) ::= operands(P) value(V). { A = syntax_append(parser, P, V); }

calls(A) ::= call(C). { A = usm_list(parser, USM_PHRASE, C); }
calls(A) ::= operands(P) call(C). { A = syntax_append(parser, P, C); }
calls(A) ::= calls(P) call(C). { A = syntax_append(parser, P, C); }

call(A) ::= METHOD(T). { A = usm_method(parser, USM_CALL, T, NULL, 0); }
call(A) ::= call(C) place(P). { A = syntax_append(parser, C, P); }

// Several conditions on a line are alternatives.
conditions(A) ::= IF(T) condition(C). { A = SYNTAX(parser, USM_LIST, T, C); }
conditions(A) ::= conditions(L) IF condition(C). { A = syntax_append(parser, L, C); }

condition(A) ::= value(V). { A = V; }
condition(A) ::= value(L) RELATION(T) value(R). { A = SYNTAX(parser, USM_COMPARISON, T, L, R); }

break(A) ::= BREAK(T). { A = syntax_leaf(parser, USM_BREAK, T); }
break(A) ::= break(B) BREAK. { A = usm_break_further(B); }

return(A) ::= RETURN(T). { A = syntax_leaf(parser, USM_RETURN, T); }
return(A) ::= return(R) value(V). { A = syntax_append(parser, R, V); }

// The limit comes first, then the start and the step.
bounds(A) ::= . { A = usm_list(parser, USM_LIST, NULL); }
bounds(A) ::= value(T). { A = usm_list(parser, USM_LIST, T); }
bounds(A) ::= value(T) value(F). { A = SYNTAX(parser, USM_LIST, (Token){0}, T, F); }
bounds(A) ::= value(T) value(F) value(S). { A = SYNTAX(parser, USM_LIST, (Token){0}, T, F, S); }

counter(A) ::= . { A = NULL; }
counter(A) ::= PERIOD variable(V). { A = V; }

cases(A) ::= . { A = usm_list(parser, USM_LIST, NULL); }
cases(A) ::= cases(L) case(C). { A = syntax_append(parser, L, C); }

case(A) ::= CASE(T) NEWLINE body(B). { A = SYNTAX(parser, USM_CASE, T, NULL, B); }
case(A) ::= labels(L) NEWLINE body(B). { A = usm_case(parser, L, B); }

labels(A) ::= CASE(T) value(V). { A = SYNTAX(parser, USM_LIST, T, V); }
labels(A) ::= labels(L) CASE value(V). { A = syntax_append(parser, L, V); }

value(A) ::= NUMBER(T). { A = syntax_leaf(parser, USM_NUMBER, T); }
value(A) ::= STRING(T). { A = syntax_leaf(parser, USM_STRING, T); }
value(A) ::= place(P). { A = P; }

place(A) ::= variable(V). { A = V; }
place(A) ::= FIELD(T). { A = usm_part(parser, USM_FIELD, T); }
place(A) ::= RECORD(T). { A = usm_part(parser, USM_RECORD, T); }

variable(A) ::= NAME(T). { A = syntax_leaf(parser, USM_VARIABLE, T); }

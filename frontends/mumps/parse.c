/* Runs the parser over each line, so that an error never reaches beyond its own. */
#include "frontends/mumps/goal.h"
#include "frontends/mumps/lexer.h"
#include "frontends/mumps/passes.h"
#include "frontends/mumps/problem.h"
#include "grammars/mumps/parser.h"

static const int goal_tokens[] = {
#define GOAL(identifier, name, token) TOKEN_GOAL_##token,
    MUMPS_GOALS(GOAL)
#undef GOAL
        TOKEN_GOAL_ARGUMENTS};

static LexerStart start_for(int goal_token) {
    if (goal_token == TOKEN_GOAL_COMMANDS) {
        return START_COMMAND;
    }
    return goal_token == TOKEN_GOAL_PATTERN ? START_PATTERN : START_OPERAND;
}

/* See lexer_open. Text made at run time may have line feeds in its strings. */
static const char *scannable(Arena *arena, Text text, bool is_line) {
    if (is_line && text.bytes[text.length] == '\n') {
        return text.bytes;
    }
    char *copy = arena_allocate(arena, text.length + 1);
    for (size_t index = 0; index < text.length; index++) {
        copy[index] = (char)(text.bytes[index] == '\n' ? '\r' : text.bytes[index]);
    }
    copy[text.length] = '\n';
    return copy;
}

/* Argument indirection is parsed as if the command's word and a space came before it. */
static void feed_command_word(Parser *parser, Lexer *lexer, MumpsCommand command) {
    const Text word =
        arena_format(parser->compilation->arena, "%s x\n", mumps_commands[command].name);
    Lexer ahead = lexer_open(word, word.bytes, lexer->line, START_COMMAND);
    parser_feed(parser, lexer_next(&ahead));
    parser_feed(parser, lexer_next(&ahead));
    lexer->command = command;
}

/* The parser may complete a command before it sees that what follows is wrong, as in `KILL A.B`.
 * Only those that a space has ended may run. */
static void drop_unfinished(Syntax *line, const Lexer *lexer) {
    while (line->count > LINE_COMMANDS &&
           line->children[line->count - 1]->position.column >= lexer->command_column) {
        line->count--;
    }
}

static void limit_level(Parser *parser, Syntax *line) {
    if (line->detail <= LIMIT_BLOCK_LEVEL) {
        return;
    }
    const Text message = arena_format(parser->compilation->arena,
                                      "blocks are nested more than %d deep", LIMIT_BLOCK_LEVEL);
    line->detail = LIMIT_BLOCK_LEVEL;
    line->count = LINE_COMMANDS;
    syntax_append(
        parser, line,
        problem_report(parser->compilation, PROBLEM_TOO_DEEP, line->position, message.bytes));
}

static Syntax *parse_line(Parser *parser, Goal goal, Text text, uint32_t number) {
    const bool is_line = goal.kind <= GOAL_PROMPT;
    Token token = {.kind = goal_tokens[goal.kind], .position = {number, 1}};
    Lexer lexer = lexer_open(text, scannable(parser->compilation->arena, text, is_line), number,
                             start_for(token.kind));
    Syntax *line = SYNTAX(parser, SYNTAX_LINE, token, NULL, NULL);
    parser->context = line;
    parser_begin(parser);
    parser_feed(parser, token);
    if (goal.kind == GOAL_ARGUMENTS) {
        feed_command_word(parser, &lexer, goal.command);
    }
    do {
        token = lexer_next(&lexer);
    } while (parser_feed(parser, token) && token.kind != 0);
    if (parser->status != PARSER_OK) {
        drop_unfinished(line, &lexer);
        syntax_append(parser, line, problem_report_parse(parser));
    }
    limit_level(parser, line);
    return line;
}

/* As in GT.M, and programs count on it: WRITE @IOF, where a device has no form feed. */
static bool may_be_empty(Goal goal) {
    return goal.kind == GOAL_ARGUMENTS &&
           (goal.command == COMMAND_WRITE || goal.command == COMMAND_IF ||
            goal.command == COMMAND_HANG || goal.command == COMMAND_XECUTE);
}

/* At a prompt, a DO without arguments reads on until a line that has no dots. */
static bool awaits_block(const Syntax *routine) {
    const Syntax *last = routine->count == 0 ? NULL : routine->children[routine->count - 1];
    return last != NULL &&
           (line_block_calls(last) != 0 || (last->detail != 0 && routine->count > 1));
}

Syntax *mumps_parse(Compilation *compilation) {
    const Goal goal = goal_named(compilation->goal);
    const Source *source = compilation->source;
    Parser parser = parser_open(compilation, &mumps_grammar);
    Syntax *routine = syntax_leaf(&parser, SYNTAX_ROUTINE, (Token){.position = {1, 1}});
    if (goal.kind > GOAL_PROMPT) {
        const bool is_void = source->text.length == 0 && may_be_empty(goal);
        const Goal actual = is_void ? (Goal){GOAL_EXECUTE, COMMAND_UNKNOWN} : goal;
        syntax_append(&parser, routine, parse_line(&parser, actual, source->text, 1));
    } else {
        for (uint32_t number = 1; number <= source->line_count; number++) {
            const Text text = source_line(source, number);
            syntax_append(&parser, routine, parse_line(&parser, goal, text, number));
        }
    }
    compilation->unfinished = goal.kind == GOAL_PROMPT && awaits_block(routine);
    parser_close(&parser);
    return routine;
}

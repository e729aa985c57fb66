/* EXALT's tokens. An operator's token says which readings it has, and its detail which it is. */
#include "frontends/exalt/lexer.h"

/*!conditions:re2c*/

ExaltLexer exalt_lexer(const Source *source, uint32_t line, bool has_column_rule) {
    const char *limit = source->text.bytes + source->text.length;
    const char *start = line <= source->line_count ? source_line(source, line).bytes : limit;
    return (ExaltLexer){.cursor = start,
                        .limit = limit,
                        .line_start = start,
                        .line = line,
                        .has_column_rule = has_column_rule,
                        .at_statement = true};
}

/* Beyond ASCII, every lead byte but those of the blocks of punctuation and symbols is a letter's. */
bool exalt_is_comment(Text line) {
    const unsigned char first = line.length == 0 ? 0 : (unsigned char)line.bytes[0];
    return first == '*' || ((first | 0x20) >= 'a' && (first | 0x20) <= 'z') ||
           (first >= 0xC3 && first != 0xE2);
}

static Token token(ExaltLexer *lexer, int kind, int detail) {
    const char *start = lexer->token_start;
    const Position position = {lexer->line, (uint32_t)(start - lexer->line_start) + 1};
    lexer->at_statement = kind == TOKEN_NEWLINE || kind == TOKEN_LBRACE || kind == TOKEN_LABEL;
    lexer->continues = kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_SEPARATOR ||
                       kind == TOKEN_STAND_IN;
    lexer->recent[1] = lexer->recent[0];
    lexer->recent[0] = kind;
    return (Token){kind, detail, position, {start, (size_t)(lexer->cursor - start)}};
}

static Token nesting(ExaltLexer *lexer, int kind, int *depth, int change) {
    *depth = *depth + change < 0 ? 0 : *depth + change;
    return token(lexer, kind, 0);
}

static void next_line(ExaltLexer *lexer) {
    lexer->line++;
    lexer->line_start = lexer->cursor;
}

static void skip_comment(ExaltLexer *lexer) {
    /* While recovering, the limit is a line's end, which its line feed takes the cursor past. */
    if (lexer->cursor >= lexer->limit) {
        return;
    }
    const Text rest = {lexer->cursor, (size_t)(lexer->limit - lexer->cursor)};
    if (lexer->has_column_rule && lexer->cursor == lexer->line_start && exalt_is_comment(rest)) {
        const char *end = memchr(rest.bytes, '\n', rest.length);
        lexer->cursor = end == NULL ? lexer->limit : end;
    }
}

/* In `. X=1; PRINT X` the semicolon ends a statement, since a keyword follows. That is never so
 * inside brackets, nor in PRINT ;'&';LIST, where LIST is a variable. */
static bool ends_statement(const ExaltLexer *lexer) {
    if (lexer->brackets > 0 || lexer->recent[0] == TOKEN_PRINT ||
        (lexer->recent[0] == TOKEN_STRING && lexer->recent[1] == TOKEN_SEMICOLON)) {
        return false;
    }
    const char *next = lexer->cursor + strspn(lexer->cursor, " \t");
    if (*next != '.' && ((*next | 0x20) < 'a' || (*next | 0x20) > 'z')) {
        return false;
    }
    ExaltLexer ahead = *lexer;
    ahead.at_statement = true;
    const int kind = exalt_lex(&ahead).kind;
    return kind != TOKEN_NAME && kind != TOKEN_REAL && kind != TOKEN_DOT_LPAREN;
}

static Token statement_break(ExaltLexer *lexer) {
    return token(lexer, TOKEN_NEWLINE, ';');
}

static Token stand_in(ExaltLexer *lexer) {
    return token(lexer, TOKEN_STAND_IN, 0);
}

Token exalt_lex(ExaltLexer *lexer) {
    int condition = lexer->at_statement ? yycstatement : yyccode;
    const char *marker = NULL;
    for (;;) {
        skip_comment(lexer);
        lexer->token_start = lexer->cursor;
        if (lexer->cursor >= lexer->limit) {
            const bool continues = lexer->continues;
            const Token end = token(lexer, 0, 0);
            lexer->continues = continues;
            return end;
        }
    /*!re2c
        re2c:api = custom;
        re2c:api:style = free-form;
        re2c:encoding:utf8 = 1;
        re2c:yyfill:enable = 0;
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYPEEK = "(unsigned char)*lexer->cursor";
        re2c:define:YYSKIP = "lexer->cursor++;";
        re2c:define:YYBACKUP = "marker = lexer->cursor;";
        re2c:define:YYRESTORE = "lexer->cursor = marker;";
        re2c:define:YYGETCONDITION = "condition";
        re2c:define:YYSETCONDITION = "condition = @@;";

        digit = [0-9];
        letter = [A-Za-z\u0393\u03B3];
        name = letter (letter | digit | "_")*;
        priority = digit{0,4};
        blank = [ \t\f];
        remark = ("@" | "?&") [A-Za-z] [A-Za-z0-9_]*;
        real = digit+ "." digit* | "." digit+;

        <statement, code> blank+ | remark { continue; }
        <statement, code> "\n" {
            if (lexer->brackets > 0 || lexer->continues) {
                next_line(lexer);
                continue;
            }
            const Token end = token(lexer, TOKEN_NEWLINE, 0);
            next_line(lexer);
            return end;
        }

        <statement> digit+          { return token(lexer, TOKEN_LABEL, 0); }
        <statement> 'LET' | "."     { return token(lexer, TOKEN_LET, 0); }
        <statement> 'IF'            { return token(lexer, TOKEN_IF, 0); }
        <statement> 'TEST'          { return token(lexer, TOKEN_TEST, 0); }
        <statement> 'FOR'           { return token(lexer, TOKEN_FOR, 0); }
        <statement> 'WHILE'         { return token(lexer, TOKEN_WHILE, 0); }
        <statement> 'UNTIL'         { return token(lexer, TOKEN_UNTIL, 0); }
        <statement> 'REPEAT'        { return token(lexer, TOKEN_REPEAT, 0); }
        <statement> 'GOTO'          { return token(lexer, TOKEN_GOTO, 0); }
        <statement> 'GOSUB'         { return token(lexer, TOKEN_GOSUB, 0); }
        <statement> 'CALL'          { return token(lexer, TOKEN_CALL, 0); }
        <statement> 'RETURN'        { return token(lexer, TOKEN_RETURN, 0); }
        <statement> 'STOP'          { return token(lexer, TOKEN_STOP, 0); }
        <statement> 'END'           { return token(lexer, TOKEN_END, 0); }
        <statement> 'PRINT'         { return token(lexer, TOKEN_PRINT, 0); }
        <statement> 'INPUT'         { return token(lexer, TOKEN_INPUT, 0); }
        <statement> 'DIM'           { return token(lexer, TOKEN_DIM, 0); }
        <statement> 'FUNCTION'      { return token(lexer, TOKEN_FUNCTION, 0); }
        <statement> 'LEFT_FUNCTION' { return token(lexer, TOKEN_LEFT_FUNCTION, 0); }
        <statement> 'SUBROUTINE'    { return token(lexer, TOKEN_SUBROUTINE, 0); }
        <statement> 'OPERATOR'      { return token(lexer, TOKEN_OPERATOR, 0); }
        <statement> 'INTEGER' | 'REAL' | 'COMPLEX' | 'QUATERNION' | 'LOGICAL' | 'STRING'
                  | 'CHARACTER' | 'MUTABLE' | 'SET' | 'GROUP' | 'LIST' | 'VLIST' | 'PATH'
                  | 'ADDRESS'       { return token(lexer, TOKEN_TYPE, 0); }
        <statement> * { lexer->cursor = lexer->token_start; condition = yyccode; continue; }

        <statement, code> name      { return token(lexer, TOKEN_NAME, 0); }
        <statement, code> real      { return token(lexer, TOKEN_REAL, 0); }
        <code> digit+               { return token(lexer, TOKEN_INTEGER, 0); }
        <code> "_" (letter (letter | digit)*)? { return token(lexer, TOKEN_BUILTIN, 0); }
        <code> ["] ([^"\n\x00] | ["]["])* ["] | ['] ([^'\n\x00] | [']['])* [']
                                    { return token(lexer, TOKEN_STRING, 0); }

        <code> "("        { return nesting(lexer, TOKEN_LPAREN, &lexer->brackets, 1); }
        <code> ".("       { return nesting(lexer, TOKEN_DOT_LPAREN, &lexer->brackets, 1); }
        <code> ")"        { return nesting(lexer, TOKEN_RPAREN, &lexer->brackets, -1); }
        <code> "[" | "?(" { return nesting(lexer, TOKEN_LBRACKET, &lexer->brackets, 1); }
        <code> "]" | "?)" { return nesting(lexer, TOKEN_RBRACKET, &lexer->brackets, -1); }
        <code> "{" | "?<" { return nesting(lexer, TOKEN_LBRACE, &lexer->braces, 1); }
        <code> "}" | "?>" { return nesting(lexer, TOKEN_RBRACE, &lexer->braces, -1); }

        <code> ","          { return token(lexer, TOKEN_COMMA, ','); }
        <code> ";"          { return ends_statement(lexer) ? statement_break(lexer)
                                                           : token(lexer, TOKEN_SEMICOLON, ';'); }
        <code> ":"          { return token(lexer, TOKEN_SEPARATOR, ':'); }
        <code> "|" | "?1;"  { return token(lexer, TOKEN_SEPARATOR, '|'); }
        <code> "\\" | "?1:" { return token(lexer, TOKEN_SEPARATOR, '\\'); }
        <code> "?2:"        { return token(lexer, TOKEN_SEPARATOR, SEPARATOR_ALSO); }
        <code> "&'" [A-Za-z]+ "'" { return stand_in(lexer); }

        <code> "+" | '&PLUS'    { return token(lexer, TOKEN_PLUS, OPERATOR_PLUS); }
        <code> "*" | '&TIMES'   { return token(lexer, TOKEN_STAR, OPERATOR_TIMES); }
        <code> "/" | '&OVER'    { return token(lexer, TOKEN_SLASH, OPERATOR_OVER); }
        <code> "=" | '&EQ'      { return token(lexer, TOKEN_EQUAL, OPERATOR_EQUAL); }
        <code> "!"              { return token(lexer, TOKEN_BANG, OPERATOR_BANG); }
        <code> "?=" | "\u2190"  { return token(lexer, TOKEN_ASSIGN, OPERATOR_ASSIGN); }
        <code> '&A'             { return token(lexer, TOKEN_ASSIGN, OPERATOR_MODIFY); }
        <code> "&" priority "." name "."      { return token(lexer, TOKEN_NAMED, OPERATOR_USER); }
        <code> "&" priority ":" "_"? name ":" { return token(lexer, TOKEN_NAMED, OPERATOR_FUNCTION); }

        <code> '&COMP'          { return token(lexer, TOKEN_PREFIX, OPERATOR_COMPLEMENT); }
        <code> '&REV'           { return token(lexer, TOKEN_PREFIX, OPERATOR_REVERSE); }
        <code> '&MTP'           { return token(lexer, TOKEN_PREFIX, OPERATOR_SWAP); }
        <code> '&NOT'           { return token(lexer, TOKEN_PREFIX, OPERATOR_NOT); }
        <code> '&DEG' | "\u00B0" { return token(lexer, TOKEN_POSTFIX, OPERATOR_DEGREES); }
        <code> '&C'             { return token(lexer, TOKEN_POSTFIX, OPERATOR_REFLECT); }
        <code> "~"              { return token(lexer, TOKEN_PREFIX_POSTFIX, OPERATOR_NOT); }
        <code> '&I'             { return token(lexer, TOKEN_PREFIX_POSTFIX, OPERATOR_UNIT_I); }
        <code> '&J'             { return token(lexer, TOKEN_PREFIX_POSTFIX, OPERATOR_UNIT_J); }
        <code> '&K'             { return token(lexer, TOKEN_PREFIX_POSTFIX, OPERATOR_UNIT_K); }
        <code> "-" | '&MINUS'   { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_MINUS); }
        <code> '&RT' | "\u221A" { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_ROOT); }
        <code> '&DIM'           { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_SHAPE); }
        <code> '&TPS'           { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_TRANSPOSE); }
        <code> "?-"             { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_RAVEL); }
        <code> "?+"             { return token(lexer, TOKEN_PREFIX_DYADIC, OPERATOR_CATENATE); }

        <code> "#" | '&E'       { return token(lexer, TOKEN_DYADIC, OPERATOR_SCALE); }
        <code> '&CT'            { return token(lexer, TOKEN_DYADIC, OPERATOR_COMPRESS); }
        <code> '&EX'            { return token(lexer, TOKEN_DYADIC, OPERATOR_EXPAND); }
        <code> '&EN'            { return token(lexer, TOKEN_DYADIC, OPERATOR_ENCODE); }
        <code> '&DE'            { return token(lexer, TOKEN_DYADIC, OPERATOR_DECODE); }
        <code> '&ROT'           { return token(lexer, TOKEN_DYADIC, OPERATOR_ROTATE); }
        <code> '&CA'            { return token(lexer, TOKEN_DYADIC, OPERATOR_JOIN); }
        <code> '&APA'           { return token(lexer, TOKEN_DYADIC, OPERATOR_APPEND); }
        <code> "^" | '&PW' | "\u2191" { return token(lexer, TOKEN_DYADIC, OPERATOR_POWER); }
        <code> '&LOG'           { return token(lexer, TOKEN_DYADIC, OPERATOR_LOGARITHM); }
        <code> '&ANG' | "\u2220" { return token(lexer, TOKEN_DYADIC, OPERATOR_ANGLE); }
        <code> '&MUL' | '?L*'   { return token(lexer, TOKEN_DYADIC, OPERATOR_WIDE_TIMES); }
        <code> '&DIV' | '?L/'   { return token(lexer, TOKEN_DYADIC, OPERATOR_WIDE_OVER); }
        <code> '&SHR'           { return token(lexer, TOKEN_DYADIC, OPERATOR_SHIFT_RIGHT); }
        <code> '&SHL'           { return token(lexer, TOKEN_DYADIC, OPERATOR_SHIFT_LEFT); }
        <code> '&ROR'           { return token(lexer, TOKEN_DYADIC, OPERATOR_ROTATE_RIGHT); }
        <code> '&ROL'           { return token(lexer, TOKEN_DYADIC, OPERATOR_ROTATE_LEFT); }
        <code> '&IP'            { return token(lexer, TOKEN_DYADIC, OPERATOR_INNER); }
        <code> '&OP'            { return token(lexer, TOKEN_DYADIC, OPERATOR_OUTER); }
        <code> '&PP'            { return token(lexer, TOKEN_DYADIC, OPERATOR_POLYNOMIAL); }
        <code> "?*"             { return token(lexer, TOKEN_DYADIC, OPERATOR_MATRIX); }
        <code> '&ADD' | '?L+'   { return token(lexer, TOKEN_DYADIC, OPERATOR_WIDE_PLUS); }
        <code> '&SUB' | '?L-'   { return token(lexer, TOKEN_DYADIC, OPERATOR_WIDE_MINUS); }
        <code> '&INTER'         { return token(lexer, TOKEN_DYADIC, OPERATOR_INTERSECTION); }
        <code> '&UNION'         { return token(lexer, TOKEN_DYADIC, OPERATOR_UNION); }
        <code> '&DISJ'          { return token(lexer, TOKEN_DYADIC, OPERATOR_DISJUNCTION); }
        <code> "<" | '&LT'      { return token(lexer, TOKEN_DYADIC, OPERATOR_LESS); }
        <code> ">" | '&GT'      { return token(lexer, TOKEN_DYADIC, OPERATOR_GREATER); }
        <code> '&NE' | "\u2260" { return token(lexer, TOKEN_DYADIC, OPERATOR_NOT_EQUAL); }
        <code> '&LE' | "\u2264" { return token(lexer, TOKEN_DYADIC, OPERATOR_LESS_EQUAL); }
        <code> '&GE' | "\u2265" { return token(lexer, TOKEN_DYADIC, OPERATOR_GREATER_EQUAL); }
        <code> '&IN'            { return token(lexer, TOKEN_DYADIC, OPERATOR_IN); }
        <code> '&CE'            { return token(lexer, TOKEN_DYADIC, OPERATOR_MEETS); }
        <code> '&SUBS'          { return token(lexer, TOKEN_DYADIC, OPERATOR_SUBSET); }
        <code> '&PSUBS'         { return token(lexer, TOKEN_DYADIC, OPERATOR_PROPER_SUBSET); }
        <code> '&AND' | "\u2227" { return token(lexer, TOKEN_DYADIC, OPERATOR_AND); }
        <code> '&OR' | "\u2228" { return token(lexer, TOKEN_DYADIC, OPERATOR_OR); }
        <code> '&XOR'           { return token(lexer, TOKEN_DYADIC, OPERATOR_XOR); }
        <code> "?/"             { return token(lexer, TOKEN_DYADIC, OPERATOR_EITHER); }
        <code> "?." | "\u25C7"  { return token(lexer, TOKEN_DYADIC, OPERATOR_THEN); }

        <code> "<=" | "=<"      { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_LESS_EQUAL); }
        <code> ">=" | "=>"      { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_GREATER_EQUAL); }
        <code> "<>" | "><"      { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_NOT_EQUAL); }
        <code> "**"             { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_POWER); }
        <code> "&" [A-Za-z]+    { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_OPERATOR); }
        <code> ["']             { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_STRING); }
        <code> "%"              { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_PERCENT); }
        <code> [^\x00-\x7F]     { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_NONE); }
        <code> *                { return token(lexer, TOKEN_ILLEGAL, MISSPELLING_NONE); }
    */
    }
}

/* USM's words. Each line gives its tokens and then NEWLINE; its margin and its comment are left in
 * the Lexer, from which frontends/usm/layout.c makes INDENT and DEDENT. */
#include "frontends/usm/lexer.h"

/*!conditions:re2c*/

Lexer usm_lexer_open(const Source *source) {
    return (Lexer){.cursor = source->text.bytes,
                   .end = source->text.bytes + source->text.length,
                   .line_start = source->text.bytes,
                   .line = 1,
                   .condition = yycWORDS};
}

Token usm_lex(Lexer *lexer) {
    const char *marker;
    for (;;) {
        lexer->start = lexer->cursor;
        /*!re2c
        re2c:api:style = free-form;
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = lexer->cursor;
        re2c:define:YYMARKER = marker;
        re2c:define:YYGETCONDITION = "lexer->condition";
        re2c:define:YYSETCONDITION = "lexer->condition = @@;";
        re2c:yyfill:enable = 0;

        // Control characters mean nothing, and so can stand wherever a space can.
        blank = [\x01-\x09\x0B-\x20];
        hex = [0-9A-F];
        name = [A-Za-z_] [A-Za-z0-9_]*;

        // A number starts with a sign or a decimal digit, so +FF is a number and FF a name.
        number = ([+-] hex | [0-9]) hex* "H"?;

        // The closing quote may be left off at the end of the line. No string holds the byte 0.
        escape = "\\\\" | "\\" ([1-9A-F] hex | "0" [1-9A-F]);
        open_string = ["] ([^\x00\n"\\] | escape)*;

        // A period ends a method's name and starts the next: `.+.+` is two calls.
        method = "." ([!-~] \ [.\\'"])+;

        <*> blank+                    { usm_note_blanks(lexer); continue; }
        <*> "'" [^\x00\n]*            { lexer->comment = usm_token(lexer, 0, 0); continue; }
        <*> "\n" => WORDS             { return usm_end_line(lexer); }
        <*> [\x00]                    { return usm_end_text(lexer); }

        <*> name                      { return usm_token(lexer, TOKEN_NAME, 0); }
        <*> number                    { return usm_numbered(lexer, TOKEN_NUMBER); }
        <*> open_string ["]?          { return usm_token(lexer, TOKEN_STRING, 0); }

        // No space may follow the bar or the percent sign: `r| 3` is a count and then a number.
        <*> name "|" name?            { return usm_token(lexer, TOKEN_FIELD, 0); }
        <*> name "|" number           { return usm_numbered(lexer, TOKEN_FIELD); }
        <*> name "%" name?            { return usm_token(lexer, TOKEN_RECORD, 0); }
        <*> name "%" number           { return usm_numbered(lexer, TOKEN_RECORD); }

        // On a `#` line a period introduces the counter: `# 5 .i` calls nothing.
        <WORDS> method                { return usm_token(lexer, TOKEN_METHOD, 0); }
        <WORDS> "."                   { return usm_invalid(lexer, FLAW_METHOD); }
        <WORDS> "#" => REPEAT         { return usm_token(lexer, TOKEN_REPEAT, 0); }
        <REPEAT> "."                  { return usm_token(lexer, TOKEN_PERIOD, 0); }

        <*> "?"                       { return usm_token(lexer, TOKEN_IF, 0); }
        <*> "@"                       { return usm_token(lexer, TOKEN_WHILE, 0); }
        <*> "!"                       { return usm_token(lexer, TOKEN_SELECT, 0); }
        <*> ":"                       { return usm_token(lexer, TOKEN_CASE, 0); }
        <*> "{"                       { return usm_token(lexer, TOKEN_DEFINE, 0); }
        <*> "}"                       { return usm_token(lexer, TOKEN_RETURN, 0); }
        <*> "\\"                      { return usm_token(lexer, TOKEN_BREAK, 1); }
        <*> "=" | "<>" | "<" | "<=" | ">" | ">=" { return usm_token(lexer, TOKEN_RELATION, 0); }

        // These match further than the rules above only where the text is wrong, so that `0d` is
        // not read as 0 and d, nor "a\q" as an open string and a break.
        <*> (name [|%])? [+-]? [0-9A-F] [A-Za-z0-9_]* { return usm_invalid(lexer, FLAW_NUMBER); }
        <*> open_string "\\"          { return usm_invalid(lexer, FLAW_ESCAPE); }
        <*> [\xC0-\xFF] [\x80-\xBF]*  { return usm_invalid(lexer, FLAW_CHARACTER); }
        <*> *                         { return usm_invalid(lexer, FLAW_CHARACTER); }
        */
    }
}

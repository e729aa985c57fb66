/* The tokens of M, a line at a time.
 *
 * Spaces are tokens, since they separate commands and say whether one has arguments. M has no
 * reserved words, and several characters mean one thing before an operand and another after it, so
 * the lexer is always in one of these conditions:
 *
 *     COMMAND       before a command word
 *     OPERAND       before an operand, or at the head of a line: `?` is a tab, `.5` a number
 *     OPERATOR      after one: `?` starts a pattern, `@(` adds subscripts
 *     PARAMETERS    after the colon of OPEN, USE, CLOSE, JOB or TSTART, where `(` opens a list
 *     PARAMETER     within that list. In both, a name that stands alone or before `=` is a keyword
 *     PATTERN       before a repeat count; anything else ends the pattern
 *     PATTERN_ITEM  after the count
 *     FOREIGN       before the arguments of a command that we do not know
 *
 * A line feed always follows the text, and no token takes one in. */
#include "frontends/mumps/lexer.h"

#include "grammars/mumps/parser.h"

/*!types:re2c*/

static Token token_with(const Lexer *lexer, int kind, int detail) {
    const size_t offset = (size_t)(lexer->start - lexer->first);
    return (Token){kind,
                   detail,
                   {lexer->line, (uint32_t)offset + 1},
                   {lexer->text + offset, (size_t)(lexer->cursor - lexer->start)}};
}

static Token token(const Lexer *lexer, int kind) {
    return token_with(lexer, kind, 0);
}

static Token command(Lexer *lexer, int kind, MumpsCommand which) {
    lexer->condition = yycOPERATOR;
    lexer->command = which;
    lexer->before_arguments = true;
    return token_with(lexer, kind, (int)which);
}

static Token special(Lexer *lexer, int kind, MumpsSpecial which) {
    lexer->condition = yycOPERATOR;
    return token_with(lexer, kind, (int)which);
}

static Token function(Lexer *lexer, int kind, MumpsFunction which) {
    lexer->condition = yycOPERATOR;
    return token_with(lexer, kind, (int)which);
}

static Token end_command(Lexer *lexer, int kind) {
    lexer->condition = yycCOMMAND;
    lexer->before_arguments = false;
    lexer->command_column = (uint32_t)(lexer->cursor - lexer->first) + 1;
    return token(lexer, kind);
}

static Token start_arguments(Lexer *lexer, int kind) {
    lexer->condition = lexer->command == COMMAND_UNKNOWN ? yycFOREIGN : yycOPERAND;
    lexer->before_arguments = false;
    lexer->colons = 0;
    return token(lexer, kind);
}

/* After a command word and its postconditional, one space leads to arguments, as in `QUIT X`, and
 * two lead to the next command, as in `QUIT  X`. */
static Token space(Lexer *lexer, int kind) {
    return lexer->before_arguments ? start_arguments(lexer, kind) : end_command(lexer, TOKEN_GAP);
}

static Token wide_gap(Lexer *lexer, int kind) {
    return end_command(lexer, lexer->before_arguments ? kind : TOKEN_GAP);
}

static Token comma(Lexer *lexer, int kind) {
    lexer->colons = lexer->depth == 0 ? 0 : lexer->colons;
    return token(lexer, kind);
}

static Token colon(Lexer *lexer, int kind) {
    if (lexer->depth == 1 && lexer->in_parameters) {
        lexer->condition = yycPARAMETER;
    } else if (lexer->depth == 0 && !lexer->before_arguments && lexer->colons++ == 0 &&
               command_takes_parameters(lexer->command)) {
        lexer->condition = yycPARAMETERS;
    }
    return token(lexer, kind);
}

static Token opening(Lexer *lexer, int kind) {
    lexer->depth++;
    lexer->in_parameters |= kind == TOKEN_PARAMETERS_OPEN;
    return token(lexer, kind);
}

static Token closing(Lexer *lexer, int kind) {
    lexer->depth--;
    lexer->in_parameters &= lexer->depth != 0;
    return token(lexer, kind);
}

/* Only ZWRITE lets a pattern stand where an operand would: ZWRITE A(?1N). */
static Token question(Lexer *lexer, int kind) {
    if (lexer->command != COMMAND_ZWRITE) {
        return token(lexer, kind);
    }
    lexer->condition = yycPATTERN;
    return token(lexer, TOKEN_MATCH);
}

static Token open_alternation(Lexer *lexer, int kind) {
    lexer->alternations++;
    return token(lexer, kind);
}

/* Outside an alternation these end the pattern: $PIECE(X?1N,1). */
static Token pattern_comma(Lexer *lexer, int kind) {
    lexer->condition = lexer->alternations == 0 ? yycOPERAND : yycPATTERN;
    return comma(lexer, kind);
}

static Token pattern_closing(Lexer *lexer, int kind) {
    if (lexer->alternations == 0) {
        lexer->condition = yycOPERATOR;
        return closing(lexer, kind);
    }
    lexer->alternations--;
    return token(lexer, kind);
}

static Token end(Lexer *lexer) {
    lexer->cursor = lexer->start;
    return token(lexer, 0);
}

Lexer lexer_open(Text text, const char *scanned, uint32_t line, LexerStart start) {
    static const int conditions[] = {
        [START_OPERAND] = yycOPERAND, [START_COMMAND] = yycCOMMAND, [START_PATTERN] = yycPATTERN};
    return (Lexer){.text = text.bytes,
                   .first = (const unsigned char *)scanned,
                   .cursor = (const unsigned char *)scanned,
                   .line = line,
                   .condition = conditions[start],
                   .command = COMMAND_UNKNOWN,
                   .command_column = 1};
}

Token lexer_next(Lexer *lexer) {
    const unsigned char *marker = NULL;
    lexer->start = lexer->cursor;
    for (;;) {
        /*!re2c
        re2c:api:style = free-form;
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = "lexer->cursor";
        re2c:define:YYMARKER = "marker";
        re2c:define:YYGETCONDITION = "lexer->condition";
        re2c:define:YYSETCONDITION = "lexer->condition = @@;";
        re2c:yyfill:enable = 0;
        re2c:sentinel = 10;

        blank = [ \t];
        digit = [0-9];
        letter = [A-Za-z];
        name = ("%" | letter) (letter | digit)*;
        exponent = "E" [+-]? digit+;
        number = (digit+ "." digit* | "." digit+) exponent? | digit+ exponent;
        string = ["] ([^"\n] | ["]["])* ["];

        <*> "\n" { return end(lexer); }
        <COMMAND, OPERAND, OPERATOR, PARAMETERS, PARAMETER> ";" [^\n]* { return token(lexer, TOKEN_COMMENT); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> blank blank+ { return wide_gap(lexer, TOKEN_WIDE_GAP); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> blank / [;\n] { return wide_gap(lexer, TOKEN_WIDE_GAP); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> blank { return space(lexer, TOKEN_SPACE); }
        <COMMAND> blank+ { return end_command(lexer, TOKEN_GAP); }
        <COMMAND> ("." blank*)+ { return end_command(lexer, TOKEN_LEVEL); }

        // Standard commands have one abbreviation each. H is HALT, or with arguments HANG.
        <COMMAND> 'BREAK' | 'B' { return command(lexer, TOKEN_BREAK, COMMAND_BREAK); }
        <COMMAND> 'CLOSE' | 'C' { return command(lexer, TOKEN_CLOSE, COMMAND_CLOSE); }
        <COMMAND> 'DO' | 'D' { return command(lexer, TOKEN_DO, COMMAND_DO); }
        <COMMAND> 'ELSE' | 'E' { return command(lexer, TOKEN_ELSE, COMMAND_ELSE); }
        <COMMAND> 'FOR' | 'F' { return command(lexer, TOKEN_FOR, COMMAND_FOR); }
        <COMMAND> 'GOTO' | 'G' { return command(lexer, TOKEN_GOTO, COMMAND_GOTO); }
        <COMMAND> 'HALT' { return command(lexer, TOKEN_HALT, COMMAND_HALT); }
        <COMMAND> 'HANG' { return command(lexer, TOKEN_HANG, COMMAND_HANG); }
        <COMMAND> 'H' { return command(lexer, TOKEN_H, COMMAND_HANG); }
        <COMMAND> 'IF' | 'I' { return command(lexer, TOKEN_IF, COMMAND_IF); }
        <COMMAND> 'JOB' | 'J' { return command(lexer, TOKEN_JOB, COMMAND_JOB); }
        <COMMAND> 'KILL' | 'K' { return command(lexer, TOKEN_KILL, COMMAND_KILL); }
        <COMMAND> 'LOCK' | 'L' { return command(lexer, TOKEN_LOCK, COMMAND_LOCK); }
        <COMMAND> 'MERGE' | 'M' { return command(lexer, TOKEN_MERGE, COMMAND_MERGE); }
        <COMMAND> 'NEW' | 'N' { return command(lexer, TOKEN_NEW, COMMAND_NEW); }
        <COMMAND> 'OPEN' | 'O' { return command(lexer, TOKEN_OPEN, COMMAND_OPEN); }
        <COMMAND> 'QUIT' | 'Q' { return command(lexer, TOKEN_QUIT, COMMAND_QUIT); }
        <COMMAND> 'READ' | 'R' { return command(lexer, TOKEN_READ, COMMAND_READ); }
        <COMMAND> 'SET' | 'S' { return command(lexer, TOKEN_SET, COMMAND_SET); }
        <COMMAND> 'TCOMMIT' | 'TC' { return command(lexer, TOKEN_TCOMMIT, COMMAND_TCOMMIT); }
        <COMMAND> 'TRESTART' | 'TRE' { return command(lexer, TOKEN_TRESTART, COMMAND_TRESTART); }
        <COMMAND> 'TROLLBACK' | 'TRO' { return command(lexer, TOKEN_TROLLBACK, COMMAND_TROLLBACK); }
        <COMMAND> 'TSTART' | 'TS' { return command(lexer, TOKEN_TSTART, COMMAND_TSTART); }
        <COMMAND> 'USE' | 'U' { return command(lexer, TOKEN_USE, COMMAND_USE); }
        <COMMAND> 'VIEW' | 'V' { return command(lexer, TOKEN_VIEW, COMMAND_VIEW); }
        <COMMAND> 'WRITE' | 'W' { return command(lexer, TOKEN_WRITE, COMMAND_WRITE); }
        <COMMAND> 'XECUTE' | 'X' { return command(lexer, TOKEN_XECUTE, COMMAND_XECUTE); }

        // GT.M's commands may be cut anywhere after their shortest form. Those with the same
        // syntax share a token.
        <COMMAND> 'ZA' ('L' ('L' ('O' ('C' ('A' ('T' 'E'?)?)?)?)?)?)? { return command(lexer, TOKEN_ZALLOCATE, COMMAND_ZALLOCATE); }
        <COMMAND> 'ZAT' ('T' ('A' ('C' 'H'?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZATTACH); }
        <COMMAND> 'ZB' ('R' ('E' ('A' 'K'?)?)?)? { return command(lexer, TOKEN_ZBREAK, COMMAND_ZBREAK); }
        <COMMAND> 'ZCO' ('M' ('P' ('I' ('L' 'E'?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZCOMPILE); }
        <COMMAND> 'ZCON' ('T' ('I' ('N' ('U' 'E'?)?)?)?)? | 'ZC' { return command(lexer, TOKEN_Z_ALONE, COMMAND_ZCONTINUE); }
        <COMMAND> 'ZD' ('E' ('A' ('L' ('L' ('O' ('C' ('A' ('T' 'E'?)?)?)?)?)?)?)?)? { return command(lexer, TOKEN_ZDEALLOCATE, COMMAND_ZDEALLOCATE); }
        <COMMAND> 'ZE' ('D' ('I' 'T'?)?)? { return command(lexer, TOKEN_Z_WITH_OPTION, COMMAND_ZEDIT); }
        <COMMAND> 'ZG' ('O' ('T' 'O'?)?)? { return command(lexer, TOKEN_ZGOTO, COMMAND_ZGOTO); }
        <COMMAND> 'ZHA' ('L' 'T'?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZHALT); }
        <COMMAND> 'ZH' ('E' ('L' 'P'?)?)? { return command(lexer, TOKEN_Z_WITH_OPTION, COMMAND_ZHELP); }
        <COMMAND> 'ZI' ('N' ('V' ('C' ('M' 'D'?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZINVCMD); }
        <COMMAND> 'ZK' ('I' ('L' 'L'?)?)? { return command(lexer, TOKEN_Z_WITH_VARIABLE, COMMAND_ZKILL); }
        <COMMAND> 'ZL' ('I' ('N' 'K'?)?)? { return command(lexer, TOKEN_Z_WITH_OPTION, COMMAND_ZLINK); }
        <COMMAND> 'ZM' ('E' ('S' ('S' ('A' ('G' 'E'?)?)?)?)?)? { return command(lexer, TOKEN_ZMESSAGE, COMMAND_ZMESSAGE); }
        <COMMAND> 'ZP' ('R' ('I' ('N' 'T'?)?)?)? { return command(lexer, TOKEN_ZPRINT, COMMAND_ZPRINT); }
        <COMMAND> 'ZR' ('U' ('P' ('D' ('A' ('T' 'E'?)?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZRUPDATE); }
        <COMMAND> 'ZS' ('H' ('O' 'W'?)?)? { return command(lexer, TOKEN_ZSHOW, COMMAND_ZSHOW); }
        <COMMAND> 'ZST' ('E' 'P'?)? { return command(lexer, TOKEN_ZSTEP, COMMAND_ZSTEP); }
        <COMMAND> 'ZSY' ('S' ('T' ('E' 'M'?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZSYSTEM); }
        <COMMAND> 'ZT' ('C' ('O' ('M' ('M' ('I' 'T'?)?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VALUE, COMMAND_ZTCOMMIT); }
        <COMMAND> 'ZTR' ('I' ('G' ('G' ('E' 'R'?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VARIABLE, COMMAND_ZTRIGGER); }
        <COMMAND> 'ZTS' ('T' ('A' ('R' 'T'?)?)?)? { return command(lexer, TOKEN_Z_ALONE, COMMAND_ZTSTART); }
        <COMMAND> 'ZWI' ('T' ('H' ('D' ('R' ('A' 'W'?)?)?)?)?)? { return command(lexer, TOKEN_Z_WITH_VARIABLE, COMMAND_ZWITHDRAW); }
        <COMMAND> 'ZWR' ('I' ('T' 'E'?)?)? | 'ZW' { return command(lexer, TOKEN_ZWRITE, COMMAND_ZWRITE); }
        <COMMAND> letter+ { return command(lexer, TOKEN_UNKNOWN_COMMAND, COMMAND_UNKNOWN); }
        <FOREIGN> ([^ \t\n"] | string)+ => OPERATOR { return token(lexer, TOKEN_UNKNOWN_ARGUMENTS); }

        // A parenthesis tells a function from a special variable: $D(X) is $DATA, $D is $DEVICE.
        <OPERAND, PARAMETERS, PARAMETER> ('$ASCII' | '$A') / "(" { return function(lexer, TOKEN_FUNCTION_1_2, FUNCTION_ASCII); }
        <OPERAND, PARAMETERS, PARAMETER> ('$CHAR' | '$C') / "(" { return function(lexer, TOKEN_FUNCTION_MANY, FUNCTION_CHAR); }
        <OPERAND, PARAMETERS, PARAMETER> ('$DATA' | '$D') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1, FUNCTION_DATA); }
        <OPERAND, PARAMETERS, PARAMETER> ('$DEXTRACT' | '$DE') / "(" { return function(lexer, TOKEN_FIELDS, FUNCTION_DEXTRACT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$DPIECE' | '$DP') / "(" { return function(lexer, TOKEN_FIELDS, FUNCTION_DPIECE); }
        <OPERAND, PARAMETERS, PARAMETER> ('$EXTRACT' | '$E') / "(" { return function(lexer, TOKEN_EXTRACT, FUNCTION_EXTRACT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$FIND' | '$F') / "(" { return function(lexer, TOKEN_FUNCTION_2_3, FUNCTION_FIND); }
        <OPERAND, PARAMETERS, PARAMETER> ('$FNUMBER' | '$FN') / "(" { return function(lexer, TOKEN_FUNCTION_2_3, FUNCTION_FNUMBER); }
        <OPERAND, PARAMETERS, PARAMETER> ('$GET' | '$G') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1_2, FUNCTION_GET); }
        <OPERAND, PARAMETERS, PARAMETER> ('$INCREMENT' | '$INCR' | '$I') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1_2, FUNCTION_INCREMENT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$JUSTIFY' | '$J') / "(" { return function(lexer, TOKEN_FUNCTION_2_3, FUNCTION_JUSTIFY); }
        <OPERAND, PARAMETERS, PARAMETER> ('$LENGTH' | '$L') / "(" { return function(lexer, TOKEN_FUNCTION_1_2, FUNCTION_LENGTH); }
        <OPERAND, PARAMETERS, PARAMETER> ('$NAME' | '$NA') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1_2, FUNCTION_NAME); }
        <OPERAND, PARAMETERS, PARAMETER> ('$NEXT' | '$N') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1, FUNCTION_NEXT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$ORDER' | '$O') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1_2, FUNCTION_ORDER); }
        <OPERAND, PARAMETERS, PARAMETER> ('$PIECE' | '$P') / "(" { return function(lexer, TOKEN_PIECE, FUNCTION_PIECE); }
        <OPERAND, PARAMETERS, PARAMETER> ('$QLENGTH' | '$QL') / "(" { return function(lexer, TOKEN_FUNCTION_1, FUNCTION_QLENGTH); }
        <OPERAND, PARAMETERS, PARAMETER> ('$QSUBSCRIPT' | '$QS') / "(" { return function(lexer, TOKEN_QSUBSCRIPT, FUNCTION_QSUBSCRIPT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$QUERY' | '$Q') / "(" { return function(lexer, TOKEN_NODE_FUNCTION_1_2, FUNCTION_QUERY); }
        <OPERAND, PARAMETERS, PARAMETER> ('$RANDOM' | '$R') / "(" { return function(lexer, TOKEN_FUNCTION_1, FUNCTION_RANDOM); }
        <OPERAND, PARAMETERS, PARAMETER> ('$REVERSE' | '$RE') / "(" { return function(lexer, TOKEN_FUNCTION_1, FUNCTION_REVERSE); }
        <OPERAND, PARAMETERS, PARAMETER> ('$SELECT' | '$S') / "(" { return function(lexer, TOKEN_SELECT, FUNCTION_SELECT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$STACK' | '$ST') / "(" { return function(lexer, TOKEN_FUNCTION_1_2, FUNCTION_STACK); }
        <OPERAND, PARAMETERS, PARAMETER> ('$TEXT' | '$T') / "(" { return function(lexer, TOKEN_TEXT, FUNCTION_TEXT); }
        <OPERAND, PARAMETERS, PARAMETER> ('$TRANSLATE' | '$TR') / "(" { return function(lexer, TOKEN_FUNCTION_1_3, FUNCTION_TRANSLATE); }
        <OPERAND, PARAMETERS, PARAMETER> ('$VIEW' | '$V') / "(" { return function(lexer, TOKEN_FUNCTION_MANY, FUNCTION_VIEW); }

        <OPERAND, PARAMETERS, PARAMETER> '$DEVICE' | '$D' { return special(lexer, TOKEN_SETTABLE, SPECIAL_DEVICE); }
        <OPERAND, PARAMETERS, PARAMETER> '$ECODE' | '$EC' { return special(lexer, TOKEN_SETTABLE, SPECIAL_ECODE); }
        <OPERAND, PARAMETERS, PARAMETER> '$ESTACK' | '$ES' { return special(lexer, TOKEN_STACKABLE, SPECIAL_ESTACK); }
        <OPERAND, PARAMETERS, PARAMETER> '$ETRAP' | '$ET' { return special(lexer, TOKEN_ETRAP, SPECIAL_ETRAP); }
        <OPERAND, PARAMETERS, PARAMETER> '$HOROLOG' | '$H' { return special(lexer, TOKEN_SPECIAL, SPECIAL_HOROLOG); }
        <OPERAND, PARAMETERS, PARAMETER> '$IO' | '$I' { return special(lexer, TOKEN_SPECIAL, SPECIAL_IO); }
        <OPERAND, PARAMETERS, PARAMETER> '$JOB' | '$J' { return special(lexer, TOKEN_SPECIAL, SPECIAL_JOB); }
        <OPERAND, PARAMETERS, PARAMETER> '$KEY' | '$K' { return special(lexer, TOKEN_SETTABLE, SPECIAL_KEY); }
        <OPERAND, PARAMETERS, PARAMETER> '$PRINCIPAL' | '$P' { return special(lexer, TOKEN_SPECIAL, SPECIAL_PRINCIPAL); }
        <OPERAND, PARAMETERS, PARAMETER> '$QUIT' | '$Q' { return special(lexer, TOKEN_SPECIAL, SPECIAL_QUIT); }
        <OPERAND, PARAMETERS, PARAMETER> '$REFERENCE' | '$R' { return special(lexer, TOKEN_SETTABLE, SPECIAL_REFERENCE); }
        <OPERAND, PARAMETERS, PARAMETER> '$STACK' | '$ST' { return special(lexer, TOKEN_SPECIAL, SPECIAL_STACK); }
        <OPERAND, PARAMETERS, PARAMETER> '$STORAGE' | '$S' { return special(lexer, TOKEN_SPECIAL, SPECIAL_STORAGE); }
        <OPERAND, PARAMETERS, PARAMETER> '$SYSTEM' | '$SY' { return special(lexer, TOKEN_SETTABLE, SPECIAL_SYSTEM); }
        <OPERAND, PARAMETERS, PARAMETER> '$TEST' | '$T' { return special(lexer, TOKEN_STACKABLE, SPECIAL_TEST); }
        <OPERAND, PARAMETERS, PARAMETER> '$TLEVEL' | '$TL' { return special(lexer, TOKEN_SPECIAL, SPECIAL_TLEVEL); }
        <OPERAND, PARAMETERS, PARAMETER> '$TRESTART' | '$TR' { return special(lexer, TOKEN_SPECIAL, SPECIAL_TRESTART); }
        <OPERAND, PARAMETERS, PARAMETER> '$X' { return special(lexer, TOKEN_SETTABLE, SPECIAL_X); }
        <OPERAND, PARAMETERS, PARAMETER> '$Y' { return special(lexer, TOKEN_SETTABLE, SPECIAL_Y); }

        // The standard leaves other names to the implementor. They are looked up after parsing, so
        // that another vendor's costs nothing until it is evaluated. The first spelling of each
        // rule serves as an example.
        <OPERAND, PARAMETERS, PARAMETER> ('$ZEXTRACT' | "$" letter (letter | digit)*) / "(" { return function(lexer, TOKEN_OTHER_FUNCTION, FUNCTION_UNKNOWN); }
        <OPERAND, PARAMETERS, PARAMETER> '$ZTRAP' | "$" letter (letter | digit)* { return special(lexer, TOKEN_OTHER_SPECIAL, SPECIAL_UNKNOWN); }

        <PARAMETERS, PARAMETER> name / [=:),; \t\n] => OPERATOR { return token(lexer, TOKEN_KEYWORD); }
        <PARAMETERS> "(" => PARAMETER { return opening(lexer, TOKEN_PARAMETERS_OPEN); }

        <OPERAND, PARAMETERS, PARAMETER> name => OPERATOR { return token(lexer, TOKEN_NAME); }
        <OPERAND, PARAMETERS, PARAMETER> digit+ => OPERATOR { return token(lexer, TOKEN_DIGITS); }
        <OPERAND, PARAMETERS, PARAMETER> number => OPERATOR { return token(lexer, TOKEN_NUMBER); }
        <OPERAND, PARAMETERS, PARAMETER> string => OPERATOR { return token(lexer, TOKEN_STRING); }
        <OPERAND, PARAMETERS, PARAMETER> "$$" => OPERAND { return token(lexer, TOKEN_EXTRINSIC); }
        <OPERAND, PARAMETERS, PARAMETER> "$&" => OPERAND { return token(lexer, TOKEN_EXTERNAL); }
        <OPERAND, PARAMETERS, PARAMETER> "^$" => OPERAND { return token(lexer, TOKEN_STRUCTURED); }
        <OPERAND, PARAMETERS, PARAMETER, PATTERN> "@" => OPERAND { return token(lexer, TOKEN_AT); }
        <OPERAND, PARAMETERS, PARAMETER> "'" => OPERAND { return token(lexer, TOKEN_NOT); }
        <OPERAND> "?" { return question(lexer, TOKEN_QUESTION); }

        <OPERATOR> "'" { return token(lexer, TOKEN_NOT); }
        <OPERATOR> "?" => PATTERN { return token(lexer, TOKEN_MATCH); }
        <OPERATOR> "@(" => OPERAND { return opening(lexer, TOKEN_AT_OPEN); }
        <OPERATOR> "**" => OPERAND { return token_with(lexer, TOKEN_POWER, OPERATOR_POWER); }
        <OPERATOR> "]]" => OPERAND { return token_with(lexer, TOKEN_SORTS_AFTER, OPERATOR_SORTS_AFTER); }
        <OPERATOR> "]" => OPERAND { return token_with(lexer, TOKEN_RIGHT_BRACKET, OPERATOR_FOLLOWS); }
        <OPERATOR> "\\" => OPERAND { return token_with(lexer, TOKEN_BACKSLASH, OPERATOR_QUOTIENT); }
        <OPERATOR> "_" => OPERAND { return token_with(lexer, TOKEN_UNDERSCORE, OPERATOR_CONCATENATE); }
        <OPERATOR> "=" => OPERAND { return token_with(lexer, TOKEN_EQUAL, OPERATOR_EQUAL); }
        <OPERATOR> "<=" => OPERAND { return token_with(lexer, TOKEN_AT_MOST, OPERATOR_AT_MOST); }
        <OPERATOR> ">=" => OPERAND { return token_with(lexer, TOKEN_AT_LEAST, OPERATOR_AT_LEAST); }
        <OPERATOR> "<" => OPERAND { return token_with(lexer, TOKEN_LESS, OPERATOR_LESS); }
        <OPERATOR> ">" => OPERAND { return token_with(lexer, TOKEN_GREATER, OPERATOR_GREATER); }

        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> "+" => OPERAND { return token_with(lexer, TOKEN_PLUS, OPERATOR_ADD); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> "-" => OPERAND { return token_with(lexer, TOKEN_MINUS, OPERATOR_SUBTRACT); }
        <OPERAND, OPERATOR> "*" => OPERAND { return token_with(lexer, TOKEN_STAR, OPERATOR_MULTIPLY); }
        <OPERAND, OPERATOR> "/" => OPERAND { return token_with(lexer, TOKEN_SLASH, OPERATOR_DIVIDE); }
        <OPERAND, OPERATOR> "#" => OPERAND { return token_with(lexer, TOKEN_HASH, OPERATOR_MODULO); }
        <OPERAND, OPERATOR> "!" => OPERAND { return token_with(lexer, TOKEN_BANG, OPERATOR_OR); }
        <OPERAND, OPERATOR> "&" => OPERAND { return token_with(lexer, TOKEN_AMPERSAND, OPERATOR_AND); }
        <OPERAND, OPERATOR> "[" => OPERAND { return token_with(lexer, TOKEN_LEFT_BRACKET, OPERATOR_CONTAINS); }
        <OPERAND, OPERATOR> "|" => OPERAND { return token(lexer, TOKEN_BAR); }
        <OPERAND, OPERATOR> "." => OPERAND { return token(lexer, TOKEN_DOT); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> "^" => OPERAND { return token(lexer, TOKEN_CARET); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> "," => OPERAND { return comma(lexer, TOKEN_COMMA); }
        <OPERAND, OPERATOR, PARAMETERS, PARAMETER> ":" => OPERAND { return colon(lexer, TOKEN_COLON); }
        <OPERAND, OPERATOR, PARAMETER> "(" => OPERAND { return opening(lexer, TOKEN_OPENING); }
        <OPERAND, OPERATOR, PARAMETER> ")" => OPERATOR { return closing(lexer, TOKEN_CLOSING); }

        <PATTERN> digit+ | digit* "." digit* => PATTERN_ITEM { return token(lexer, TOKEN_REPEAT); }
        <PATTERN> "," { return pattern_comma(lexer, TOKEN_COMMA); }
        <PATTERN> ")" { return pattern_closing(lexer, TOKEN_CLOSING); }
        <PATTERN_ITEM> [ACELNPUacelnpu]+ => PATTERN { return token(lexer, TOKEN_CODES); }
        <PATTERN_ITEM> letter+ => PATTERN { return token(lexer, TOKEN_UNKNOWN_CODES); }
        <PATTERN_ITEM> string => PATTERN { return token(lexer, TOKEN_STRING); }
        <PATTERN_ITEM> "(" => PATTERN { return open_alternation(lexer, TOKEN_OPENING); }
        <PATTERN> * => OPERATOR { lexer->cursor = lexer->start; continue; }

        <OPERAND, PARAMETERS, PARAMETER, PATTERN_ITEM, FOREIGN> ["] ([^"\n] | ["]["])* { return token(lexer, TOKEN_UNCLOSED_STRING); }
        <OPERATOR> (letter | digit | "%")+ | string { return token(lexer, TOKEN_STRAY); }
        <COMMAND, OPERAND, OPERATOR, PARAMETERS, PARAMETER, PATTERN_ITEM, FOREIGN> * { return token(lexer, TOKEN_STRAY); }
        */
    }
}

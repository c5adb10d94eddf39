/* The grammar of a pattern. The scanner has settled all that depends on
 * context, so what is left is the nesting. */

%require "3.6"
%define api.pure full
%define api.prefix {hdfa_grammar_}
%define api.location.type {struct span}
%locations
%param {struct parser *parser}
%expect 0

%code top {
#include "parser/actions.h"
}

%union {
    struct token token;
    struct node *node;
}

%token <token> CHARACTER SET ANCHOR NEWLINE CALL QUANTIFIER
%token <token> OPEN LOOK CLASS_OPEN DASH
%token BAR LAZY POSSESSIVE IF CLOSE CLASS_CLOSE
%type <node> alternation sequence piece atom look

%code {
#define YYLLOC_DEFAULT(whole, parts, count)                                    \
    ((whole).end = YYRHSLOC(parts, count).end,                                 \
     (whole).start = (count) ? YYRHSLOC(parts, 1).start : (whole).end)
#define YYMALLOC(size) arena_resize(parser->arena, NULL, size, 1)
#define YYFREE(block) arena_release(parser->arena, block)

static int yylex(YYSTYPE *value, struct span *span, struct parser *parser);
static void yyerror(const struct span *span, struct parser *parser,
                    const char *message);
}

%%

pattern
    : alternation                   { parser->root = $1; }
    ;

alternation
    : sequence                      { $$ = node_new(parser->arena, NODE_ALTERNATION, @$, $1); }
    | alternation BAR sequence      { $$ = node_append($1, $3); }
    ;

sequence
    : %empty                        { $$ = node_new(parser->arena, NODE_SEQUENCE, @$, NULL); }
    | sequence piece                { $$ = node_append($1, $2); }
    ;

piece
    : atom
    | atom QUANTIFIER               { $$ = make_repeat(parser, $1, $2.quantifier, @$); }
    | atom QUANTIFIER LAZY          {
                                        $2.quantifier.lazy = !$2.quantifier.lazy;
                                        $$ = make_repeat(parser, $1, $2.quantifier, @$);
                                    }
    | atom QUANTIFIER POSSESSIVE    { $$ = make_possessive(parser, $1, $2.quantifier, @$); }
    ;

atom
    : CHARACTER                     { $$ = node_character(parser->arena, @$, $1.character, $1.folding); }
    | SET                           { $$ = node_set(parser->arena, @$, $1.set); }
    | ANCHOR                        { $$ = make_anchor(parser, &$1); }
    | NEWLINE                       { $$ = make_newline(parser, &$1); }
    | CALL                          { $$ = make_call(parser, &$1); }
    | CLASS_OPEN members class_close { $$ = make_class(parser, &$1, @$); }
    | OPEN alternation CLOSE        { $$ = make_group(parser, &$1, $2, @$); }
    | look
    | IF look sequence CLOSE        { $$ = make_conditional(parser, $2, $3, NULL, @$); }
    | IF look sequence BAR sequence CLOSE
                                    { $$ = make_conditional(parser, $2, $3, $5, @$); }
    ;

look
    : LOOK alternation CLOSE        { $$ = make_look(parser, &$1, $2, @$); }
    ;

members
    : %empty
    | members CHARACTER             { add_class_range(parser, &$2, &$2); }
    | members CHARACTER DASH CHARACTER { add_class_range(parser, &$2, &$4); }
    | members SET                   { charset_add(&parser->class, $2.set); }
    ;

/* A hyphen that ends a class stands for itself. */
class_close
    : CLASS_CLOSE
    | CHARACTER DASH CLASS_CLOSE    {
                                        add_class_range(parser, &$1, &$1);
                                        add_class_range(parser, &$2, &$2);
                                    }
    ;

%%

static int yylex(YYSTYPE *value, struct span *span, struct parser *parser)
{
    static const int symbols[] = {
        [TOKEN_END] = HDFA_GRAMMAR_EOF,
        [TOKEN_CHARACTER] = CHARACTER,
        [TOKEN_SET] = SET,
        [TOKEN_ANCHOR] = ANCHOR,
        [TOKEN_NEWLINE] = NEWLINE,
        [TOKEN_CALL] = CALL,
        [TOKEN_BAR] = BAR,
        [TOKEN_QUANTIFIER] = QUANTIFIER,
        [TOKEN_LAZY] = LAZY,
        [TOKEN_POSSESSIVE] = POSSESSIVE,
        [TOKEN_OPEN] = OPEN,
        [TOKEN_LOOK] = LOOK,
        [TOKEN_IF] = IF,
        [TOKEN_CLOSE] = CLOSE,
        [TOKEN_CLASS_OPEN] = CLASS_OPEN,
        [TOKEN_DASH] = DASH,
        [TOKEN_CLASS_CLOSE] = CLASS_CLOSE,
    };
    value->token = lexer_next(parser->lexer);
    *span = value->token.span;
    return symbols[value->token.kind];
}

static void yyerror(const struct span *span, struct parser *parser,
                    const char *message)
{
    run_fail_at(arena_run(parser->arena), FAILURE_UNSUPPORTED,
                pattern_location(parser->pattern, span->start),
                "unsupported syntax: not that of PCRE2 10.42 (%s)", message);
}

void run_grammar(struct parser *parser)
{
    yyparse(parser);
}

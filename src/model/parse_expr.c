/* Parses declarations and the expressions that use them. */
#include <string.h>

#include "model/parser.h"
#include "support/random.h"

Meaning *model_parse_meaning(Parser *parser, const char *name)
{
    uint64_t key = 0;
    for (const char *at = name; *at; at++)
        key = random_mix(key + (unsigned char)*at);
    size_t index;
    /* Keys are odd, so never 0. A name whose key is taken tries the next. */
    for (key |= 1; (index = map_get(&parser->meaning_index, key)) != NO_INDEX; key += 2)
        if (strcmp(parser->meanings.items[index]->name, name) == 0)
            return parser->meanings.items[index];
    Meaning *meaning = ARENA_NEW(parser->arena, Meaning);
    *meaning = (Meaning){.name = name, .variable = NO_INDEX};
    map_put(parser->arena, &parser->meaning_index, key, parser->meanings.count);
    VEC_PUSH(parser->arena, &parser->meanings, meaning);
    return meaning;
}

/* For words of other languages, which are plain names here. */
static const char *advice_on(Arena *arena, const char *name)
{
    static const char *const advice[][2] = {
        {" while for do loop ", "; a loop is 'repeat N { ... }', or a labelled checkpoint and 'goto'"},
        {" int unsigned bool var let volatile ", "; a declaration starts with 'nv', 'vol' or 'local'"},
        {" in In input ", "; an input is 'IN()'"},
        {" return exit ", "; 'halt;' ends the program"},
    };
    for (size_t i = 0; i < COUNT_OF(advice); i++)
        if (strstr(advice[i][0], arena_format(arena, " %s ", name)))
            return advice[i][1];
    return "";
}

size_t model_parse_variable(Parser *parser, Token name)
{
    const Meaning *meaning = model_parse_meaning(parser, name.text);
    if (meaning->variable == NO_INDEX)
        model_parse_fail(parser, name.where, "'%s' is not declared%s", name.text,
                         advice_on(parser->arena, name.text));
    return meaning->variable;
}

static Expr *new_expr(Parser *parser, ExprKind kind, SourceLocation where)
{
    if (++parser->terms > MOST_TERMS)
        model_parse_fail(parser, where, "a statement has more than the limit of %d terms", MOST_TERMS);
    if (parser->terms > parser->program->most_terms)
        parser->program->most_terms = parser->terms;
    Expr *expr = ARENA_NEW(parser->arena, Expr);
    *expr = (Expr){.kind = kind, .where = where};
    return expr;
}

const Expr *model_parse_access(Parser *parser, Token name)
{
    Expr *access = new_expr(parser, EXPR_VARIABLE, name.where);
    access->variable = model_parse_variable(parser, name);
    const Variable *variable = &parser->program->variables.items[access->variable];
    if (variable->is_array != model_token_accept(parser, "["))
        model_parse_fail(parser, name.where, "'%s' is %s", name.text,
                         variable->is_array ? "an array, and needs an index" : "not an array");
    if (!variable->is_array)
        return access;
    const Expr *index = model_parse_expr(parser);
    if (index->kind == EXPR_NUMBER && index->number >= variable->length)
        model_parse_fail(parser, index->where, "index %u is out of bounds for '%s[%zu]'", index->number,
                         name.text, variable->length);
    const Expr *negated = index->kind == EXPR_UNARY && index->op == OP_NEGATE ? index->operands[0] : NULL;
    if (negated && negated->kind == EXPR_NUMBER &&
        model_operate(OP_NEGATE, negated->number, 0) >= variable->length)
        model_parse_fail(parser, index->where, "index -%u is out of bounds for '%s[%zu]'", negated->number,
                         name.text, variable->length);
    model_token_expect(parser, "]");
    access->kind = EXPR_ELEMENT;
    access->operands[0] = index;
    return access;
}

static bool accept_literal(Parser *parser, Word *number)
{
    if (parser->token.kind != TOKEN_NUMBER && !model_token_is(parser, "true") &&
        !model_token_is(parser, "false"))
        return false;
    *number = model_token_is(parser, "true") ? 1 : parser->token.number;
    model_token_next(parser);
    return true;
}

/* The operator at the current token whose precedence is in the range, or OPERATOR_COUNT. */
static Operator find_operator(const Parser *parser, int lowest, int highest)
{
    Operator op = 0;
    while (op < OPERATOR_COUNT &&
           (model_operators[op].precedence < lowest || model_operators[op].precedence > highest ||
            !model_token_is(parser, model_operators[op].spelling)))
        op++;
    return op;
}

static const Expr *parse_operand(Parser *parser)
{
    while (model_token_accept(parser, "+"))
        continue;
    SourceLocation where = parser->token.where;
    Operator op = find_operator(parser, PRECEDENCE_UNARY, PRECEDENCE_UNARY);
    if (op != OPERATOR_COUNT) {
        Expr *unary = new_expr(parser, EXPR_UNARY, model_token_next(parser).where);
        unary->op = op;
        unary->operands[0] = parse_operand(parser);
        return unary;
    }
    if (model_token_accept(parser, "(")) {
        const Expr *inner = model_parse_expr(parser);
        model_token_expect(parser, ")");
        return inner;
    }
    if (parser->token.kind == TOKEN_NAME)
        return model_parse_access(parser, model_token_next(parser));
    if (model_token_is(parser, "IN"))
        model_parse_fail(parser, where, "IN() must be the whole right-hand side of an assignment");
    Expr *literal = new_expr(parser, EXPR_NUMBER, where);
    if (!accept_literal(parser, &literal->number))
        model_parse_expected(parser, "an expression");
    return literal;
}

static const Expr *parse_binary(Parser *parser, int lowest)
{
    const Expr *left = parse_operand(parser);
    for (Operator op; (op = find_operator(parser, lowest, PRECEDENCE_UNARY - 1)) != OPERATOR_COUNT;) {
        Expr *binary = new_expr(parser, EXPR_BINARY, model_token_next(parser).where);
        binary->op = op;
        binary->operands[0] = left;
        binary->operands[1] = parse_binary(parser, model_operators[op].precedence + 1);
        left = binary;
    }
    return left;
}

const Expr *model_parse_expr(Parser *parser)
{
    model_parse_nest(parser);
    const Expr *expr = parse_binary(parser, PRECEDENCE_CHOICE + 1);
    if (model_token_accept(parser, "?")) {
        Expr *choice = new_expr(parser, EXPR_CHOICE, parser->previous.where);
        choice->operands[0] = expr;
        choice->operands[1] = model_parse_expr(parser);
        model_token_expect(parser, ":");
        choice->operands[2] = model_parse_expr(parser);
        expr = choice;
    }
    parser->nesting--;
    return expr;
}

static Word parse_initial_value(Parser *parser)
{
    bool is_negative = model_token_accept(parser, "-");
    Word number;
    if (!accept_literal(parser, &number))
        model_parse_expected(parser, "a number");
    return is_negative ? model_operate(OP_NEGATE, number, 0) : number;
}

static void parse_initialiser(Parser *parser, const Variable *variable)
{
    Location *locations = parser->program->locations.items + variable->first;
    if (!variable->is_array) {
        locations->initial = parse_initial_value(parser);
        return;
    }
    model_token_expect(parser, "{");
    for (size_t i = 0; !model_token_is(parser, "}"); i++) {
        if (i == variable->length)
            model_parse_fail(parser, parser->token.where, "too many values for '%s[%zu]'", variable->name, i);
        locations[i].initial = parse_initial_value(parser);
        if (!model_token_accept(parser, ","))
            break;
    }
    model_token_expect(parser, "}");
}

/* Tasks may declare the same local and share it, as each writes it before reading it. */
static bool redeclares_local(const Parser *parser, const Meaning *meaning, const Variable *variable)
{
    const Variable *earlier = &parser->program->variables.items[meaning->variable];
    return meaning->declaring_task && parser->task && meaning->declaring_task != parser->task &&
           earlier->is_array == variable->is_array && earlier->length == variable->length;
}

static void declare(Parser *parser, Token name, Variable variable)
{
    Program *program = parser->program;
    Meaning *meaning = model_parse_meaning(parser, name.text);
    if (meaning->variable != NO_INDEX && !redeclares_local(parser, meaning, &variable))
        model_parse_fail(parser, name.where, "'%s' is already declared", name.text);
    meaning->declaring_task = parser->task;
    if (meaning->variable != NO_INDEX)
        return;
    if (program->variables.count == MOST_VARIABLES)
        model_parse_fail(parser, name.where, "more than the limit of %d variables", MOST_VARIABLES);
    if (program->locations.count + variable.length > MOST_LOCATIONS)
        model_parse_fail(parser, name.where, "more than the limit of %d words of memory", MOST_LOCATIONS);
    meaning->variable = program->variables.count;
    variable.first = program->locations.count;
    VEC_PUSH(parser->arena, &program->variables, variable);
    for (size_t i = 0; i < variable.length; i++)
        VEC_PUSH(parser->arena, &program->locations, (Location){.variable = meaning->variable});
}

static void parse_declarator(Parser *parser, bool is_volatile)
{
    Token name = model_token_expect_kind(parser, TOKEN_NAME, "a variable's name");
    Variable variable = {.name = name.text, .is_volatile = is_volatile, .length = 1};
    if (model_token_accept(parser, "[")) {
        variable.is_array = true;
        variable.length = model_token_expect_kind(parser, TOKEN_NUMBER, "the array's length").number;
        if (variable.length == 0)
            model_parse_fail(parser, parser->previous.where, "an array needs at least one element");
        model_token_expect(parser, "]");
    }
    declare(parser, name, variable);
    if (!model_token_accept(parser, "="))
        return;
    if (parser->task)
        model_parse_fail(parser, parser->previous.where, "a task's local has no first value; assign it one");
    parse_initialiser(parser, &VEC_LAST(&parser->program->variables));
}

bool model_parse_declaration(Parser *parser)
{
    bool is_local = model_token_is(parser, "local"), is_volatile = is_local || model_token_is(parser, "vol");
    if (!is_volatile && !model_token_is(parser, "nv"))
        return false;
    if (parser->task ? !is_local : parser->nesting > 0)
        model_parse_fail(parser, parser->token.where, "this declaration must stand outside all blocks");
    model_token_next(parser);
    do
        parse_declarator(parser, is_volatile);
    while (model_token_accept(parser, ","));
    model_token_expect(parser, ";");
    return true;
}

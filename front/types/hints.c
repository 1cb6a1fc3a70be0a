/* The last line of a type error: what to write instead. Each function here guesses the habit or
 * slip behind a mistake, from the most specific guess to the least, and returns null if it has
 * none. */
#include "front/types/checker.h"

#define ONLY_NUMBERS                                                                               \
    "an int stands only for a bit or a vector; `HW.zeros x` is all zeros, of any type"

static void advise(GemDiagnostic *diagnostic, const char *advice)
{
    if (advice)
        gem_note(diagnostic, GEM_NO_SPAN, "%s", advice);
}

static const char *for_argument_before_bracket(Type *type)
{
    return type_tag(type) == TYPE_LIST    ? "an element of a list is `List.nth (l, i)`"
           : type_tag(type) == TYPE_ARRAY ? "an element of an array is written `a[:i:]`"
                                          : NULL;
}

static const char *for_parent(const Demand *site)
{
    const Expr *parent = site->parent, *expr = site->expr;
    if (!parent || !expr)
        return NULL;
    switch (parent->tag) {
    case EXPR_PREFIX: return advice_on_operator(parent->prefix.op, expr->type, false);
    case EXPR_APPLY:
        return site->touches_bracket && expr == parent->apply.argument
                   ? for_argument_before_bracket(expr->type)
                   : NULL;
    case EXPR_INFIX: return advice_on_infix(parent, expr);
    case EXPR_INDEX:
        return expr == parent->index.array && type_tag(expr->type) == TYPE_LIST
                   ? "`[: :]` is for arrays; an element of a list is `List.nth (l, i)`"
                   : NULL;
    case EXPR_SLICE:
        if (expr == parent->slice.array)
            return type_tag(expr->type) == TYPE_LIST
                       ? "`[: :]` is for arrays; a list is cut with `List.take` and `List.drop`"
                       : NULL;
        return expr->kind == KIND_HARDWARE ? "a slice is fixed while compiling; to move one, shift "
                                             "first, as in `(a >> i)[:3:0:]`"
                                           : NULL;
    case EXPR_UPDATE:
        if (type_tag(expr->type) != TYPE_RECORD)
            return NULL;
        return expr->kind == KIND_HARDWARE ? "a `#` is missing before the brace"
                                           : "leave out the `#` before the brace";
    case EXPR_IF:
        if (expr == parent->choice.guard && type_is_bits(expr->type))
            return "compare it, as in `a <> 0`, or take one bit, as in `a[:0:]`";
        return expr != parent->choice.guard && !parent->choice.otherwise
                   ? "without an `else`, the `then` branch can give nothing but `()` or `#()`"
                   : NULL;
    default: return NULL;
    }
}

bool is_software_datatype(Type *type)
{
    return type_tag(type) == TYPE_NAMED &&
           type_resolve(type)->name->tag == TYPE_NAME_SOFTWARE_DATATYPE;
}

static const char *for_software_as_hardware(const Demand *site, Type *actual, Type *expected)
{
    bool is_written_out =
        site->pattern || site->annotation ||
        (site->expr && (site->expr->tag == EXPR_RECORD || site->expr->tag == EXPR_LIST));
    switch (type_tag(actual)) {
    case TYPE_RECORD:
        if (!is_written_out)
            return type_resolve(actual)->count
                       ? "a hardware record is built with `#`, as `#(a, b)` or `#{f = a}`"
                       : NULL;
        return type_resolve(actual)->count && !type_is_tuple(actual)
                   ? "a `#` is missing: a hardware record is written `#{...}`"
                   : "a `#` is missing: a hardware tuple is written `#(a, b)`, and an empty one "
                     "`#()`";
    case TYPE_LIST:
        return is_written_out ? "a `#` is missing: an array is written `#[a, b]`"
                              : "`unsw Array.fromList l` makes an array of a list of `sw` values";
    case TYPE_INT:
        if (site->annotation)
            return "hardware is made of `bit`s, as in `bit[8]`; an `int` for a module goes in `<: "
                   ":>`";
        return expected && !type_may_be_number(expected) ? ONLY_NUMBERS
                                                         : "give it a size, as in `8'u:5`";
    case TYPE_SW:
        return site->expr ? "`unsw` is missing: it gives the hardware inside an `sw` value"
                          : "leave out `sw`, or apply `unsw` to the value";
    case TYPE_VARIABLE:
        return site->expr ? "`unsw` is missing: a function takes and gives only software, so "
                            "hardware passes through it wrapped by `sw`"
                          : NULL;
    case TYPE_NAMED:
        return is_software_datatype(actual)
                   ? "an `sdatatype` exists only while compiling; for hardware, write `hdatatype`"
                   : NULL;
    case TYPE_MODULE: return site->expr ? "the module has not been applied to an input" : NULL;
    case TYPE_FUNCTION:
        if (type_is_module(actual))
            return site->expr ? "the module has not been applied to its parameter and an input"
                              : NULL;
        return "a function may be missing an argument, and its result an `unsw`";
    default: return NULL;
    }
}

/* For hardware in a software record, which may be the argument of `call`. */
static const char *for_field(const Expr *call)
{
    Type *callee = call ? type_resolve(call->apply.callee->type) : NULL;
    if (!callee || (callee->tag != TYPE_FUNCTION && callee->tag != TYPE_MODULE))
        return "put `#` before the bracket for a hardware record, or wrap the field with `sw`";
    if (callee->tag == TYPE_MODULE)
        return "a `#` is missing before the bracket: a module's input is hardware";
    if (type_is_module(callee) && call->tag == EXPR_APPLY)
        return "this module takes software in `<: :>` first, and then its input, as in `m <:p:> "
               "#(a, b)`";
    return "`sw` is missing: wrap the field, or use a module in place of a function";
}

static bool has_only_puns(const Expr *record)
{
    for (uint32_t i = 0; i < record->record.fields.count; i++) {
        Name label = record->record.labels.items[i];
        if (label.symbol->number || label.span.start != record->record.fields.items[i]->span.start)
            return false;
    }
    return true;
}

static const char *for_hardware_as_software(const Demand *site, Type *actual, Type *expected)
{
    bool is_any = !expected || type_is_flexible(expected) || type_tag(expected) == TYPE_SW;
    if (site->is_delay && type_tag(actual) == TYPE_RECORD)
        return "after a type, `@` states a delay; for control signals, put the annotation in "
               "parentheses: `(e : T) @ #{clock = c}`";
    if (site->record && site->record->record.syntax == RECORD_SOFTWARE)
        return "write `#{...}` for a hardware record, or wrap the field's type with `sw`";
    if (site->annotation)
        return "`sw` is missing: software holds hardware only when wrapped, as in `bit sw`";
    if (site->pattern)
        return "software holds hardware only inside `sw`; `unsw` takes it out to be matched";
    if (site->parent && site->parent->tag == EXPR_RECORD)
        return !site->call && has_only_puns(site->parent)
                   ? "braces make a record, which for hardware is `#{a, b}`; bits are joined with "
                     "`a ++ b`"
                   : for_field(site->call);
    if (site->parent && site->parent->tag == EXPR_LIST)
        return "wrap each element with `sw`, or write `#[...]` for a hardware array";
    if (is_any)
        return "`sw` is missing: software holds hardware only when wrapped, as in `sw (a & b)`";
    if (type_tag(expected) == TYPE_LIST && type_tag(actual) == TYPE_ARRAY)
        return "`Array.toList (sw a)` makes a list of an array, and `HW.map` maps over one";
    if (type_tag(expected) == TYPE_RECORD && site->expr && site->expr->tag == EXPR_RECORD)
        return "leave out the `#`, and wrap each hardware field with `sw`";
    if (site->parent && site->parent->tag == EXPR_APPLY)
        return "a function runs while compiling, so it cannot read a wire; logic is written in a "
               "`module`";
    return "software runs while compiling, so it cannot read a wire; it can only pass one on, "
           "wrapped by `sw`";
}

static const char *for_kind(const Demand *site, Type *actual, Kind kind, Type *expected)
{
    return kind == KIND_HARDWARE ? for_software_as_hardware(site, actual, expected)
                                 : for_hardware_as_software(site, actual, expected);
}

void hint_at_kind(GemDiagnostic *diagnostic, const Demand *site, Type *actual, Kind kind,
                  Type *expected)
{
    const char *advice = for_parent(site);
    advise(diagnostic, advice ? advice : for_kind(site, actual, kind, expected));
    const Expr *bracket = advice ? NULL : kind == KIND_HARDWARE ? site->expr : site->parent;
    bool is_input = !site->call || type_tag(site->call->apply.callee->type) == TYPE_MODULE;
    if (bracket && is_input && (bracket->tag == EXPR_RECORD || bracket->tag == EXPR_LIST))
        gem_fix(diagnostic, (GemSpan){bracket->span.start, bracket->span.start}, "#");
}

typedef struct Conversion {
    TypeTag from, to;
    const char *advice;
} Conversion;

static const Conversion conversions[] = {
    {TYPE_INT, TYPE_REAL, "write the number with a point, as in `2.0`, or use `Real.fromInt`"},
    {TYPE_REAL, TYPE_INT, "`Real.round`, `Real.floor` and `Real.ceil` make an `int` of a `real`"},
    {TYPE_INT, TYPE_STRING, "`Int.toString` writes an `int` as text"},
    {TYPE_REAL, TYPE_STRING, "`Real.toString` writes a `real` as text"},
    {TYPE_INT, TYPE_SW, "a constant for a function is wrapped, as in `sw 5`"},
    {TYPE_SW, TYPE_INT, "software cannot read a wire; `unsw` gives hardware to build with"},
    {TYPE_SW, TYPE_LIST, "`Array.toList` makes a list of a wrapped array"},
    {TYPE_LIST, TYPE_SW, "`Array.fromList` makes a wrapped array of a list"},
    {TYPE_FUNCTION, TYPE_MODULE,
     "a module with no name is written with `~>`, as in `fn x ~> x + 1`"},
    {TYPE_MODULE, TYPE_FUNCTION, "a function applies a module as in `fn x => sw m (unsw x)`"},
    {TYPE_BIT, TYPE_ARRAY, "a `bit` is not a vector; `#[b]` is a vector of one bit"},
    {TYPE_ARRAY, TYPE_BIT, "`a[:0:]` takes one bit of a vector, and `|->a` tests for any"}};

static const char *for_types(const Demand *site, Type *actual, Type *expected)
{
    if (actual->tag == TYPE_MODULE && expected->tag == TYPE_FUNCTION &&
        type_is_tuple(type_part(expected, 0)))
        return "a module in its place takes a tuple, as in `fn #(element, sum) ~> ...`";
    if (actual->is_restricted || expected->is_restricted)
        return actual->kind == KIND_HARDWARE ? ONLY_NUMBERS : "`++` joins two strings or two lists";
    for (size_t i = 0; i < GEM_COUNT_OF(conversions) && site->expr; i++)
        if (conversions[i].from == actual->tag && conversions[i].to == expected->tag)
            return conversions[i].advice;
    if (actual->tag == TYPE_VARIABLE || expected->tag == TYPE_VARIABLE)
        return "a type variable in an annotation stands for every type, so nothing may narrow it";
    if ((actual->tag == TYPE_NAMED && actual->name->tag == TYPE_NAME_ABSTRACT) ||
        (expected->tag == TYPE_NAMED && expected->name->tag == TYPE_NAME_ABSTRACT))
        return "a signature makes this type abstract, so what it is made of is hidden";
    if (!site->expr || actual != type_resolve(site->expr->type))
        return NULL;
    if (actual->tag == TYPE_FUNCTION)
        return "this is a function; an argument may be missing";
    if (actual->tag == TYPE_REF)
        return "a `ref` is read with `$r`";
    return NULL;
}

static const char *for_call(const Demand *site, Type *actual, Type *expected)
{
    if (!site->parent || site->parent->tag != EXPR_APPLY || !site->expr ||
        actual != type_resolve(site->expr->type))
        return NULL;
    if (actual->kind == KIND_HARDWARE)
        return type_is_tuple(expected) && actual->tag != TYPE_RECORD
                   ? "it takes its inputs together in a tuple, as in `m #(a, b)`"
                   : NULL;
    if (type_is_tuple(expected) && actual->tag != TYPE_RECORD)
        return "it takes its arguments together in a tuple, as in `f (a, b)`";
    if (type_is_tuple(actual) && expected->tag != TYPE_RECORD &&
        type_part(site->parent->apply.callee->type, 1)->tag == TYPE_FUNCTION)
        return "it takes its arguments one after another, as in `f a b`";
    return NULL;
}

static const char *for_guess(const Type *guessed, const Type *other)
{
    if (guessed->guess == GUESS_NEGATED && other->tag == TYPE_REAL)
        return "`~x` takes `x` for an int unless it is known to be real: declare it `(x: real)`";
    if (guessed->guess == GUESS_CONSTANT && other->tag == TYPE_SW)
        return "software that stands where hardware is needed is taken for an int; if it is "
               "wrapped hardware, `unsw` is missing there";
    return NULL;
}

/* Of a module that stands where an applied one or a plain function is needed. */
static bool lacks_parameter(const Demand *site, Type *expected)
{
    return site->expr && is_parameterised_module(site->expr) &&
           type_tag(site->expr->type) == TYPE_FUNCTION &&
           (type_tag(expected) == TYPE_MODULE ||
            (type_tag(expected) == TYPE_FUNCTION && !type_is_module(expected)));
}

void hint_at_type(GemDiagnostic *diagnostic, const Demand *site, Type *expected,
                  const Mismatch *mismatch)
{
    const char *advice = for_guess(mismatch->actual, mismatch->expected);
    if (!advice)
        advice = for_guess(mismatch->expected, mismatch->actual);
    if (!advice && lacks_parameter(site, expected))
        advice = "this module still needs its parameter, as in `m <:8:>`";
    if (!advice)
        advice = for_parent(site);
    if (!advice)
        advice = for_call(site, mismatch->actual, mismatch->expected);
    if (!advice)
        advice = for_types(site, mismatch->actual, mismatch->expected);
    advise(diagnostic, advice);
}

void hint_at_application(Checker *checker, GemDiagnostic *diagnostic, const Expr *application)
{
    const Expr *callee = application->apply.callee, *argument = application->apply.argument;
    bool is_bracketed = argument->tag == EXPR_LIST && argument->elements.count == 1;
    bool is_list = type_tag(callee->type) == TYPE_LIST;
    if (is_bracketed && callee->kind == KIND_HARDWARE)
        gem_fix(diagnostic, argument->span, "[:%s:]",
                gem_span_text(checker->context,
                              (GemSpan){argument->span.start + 1, argument->span.end - 1}));
    if (is_list && (is_bracketed || type_tag(argument->type) == TYPE_INT))
        advise(diagnostic, "an element of a list is `List.nth (l, i)`");
    else if (is_bracketed ||
             (type_tag(callee->type) == TYPE_ARRAY && type_tag(argument->type) == TYPE_INT))
        advise(diagnostic, "an element of an array is written `a[:i:]`");
    else if (argument->tag == EXPR_REAL && source_byte(checker, callee->span.end) == '.')
        advise(diagnostic, "field 1 of a tuple is written `#1 t`");
    else if (source_byte(checker, callee->span.start - 1) == '-' &&
             source_byte(checker, callee->span.start - 2) == ' ')
        advise(diagnostic, "the `-` before this subtracts; a negative argument is written `f ~1`");
    else if (callee->tag == EXPR_APPLY && callee->kind == KIND_HARDWARE)
        advise(diagnostic, "a module takes one input; several go in a tuple, as in `m #(a, b)`");
    else if (callee->tag == EXPR_APPLY)
        advise(diagnostic, "there may be an argument too many, or parentheses too few");
    else
        advise(diagnostic, "an operator or a comma may be missing between these two");
}

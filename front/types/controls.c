/* What steers how hardware is built and leaves its type alone: `e @ c`, and attributes. */
#include "front/types/checker.h"

const char *const control_names[CONTROL_COUNT] = {"clock", "reset", "asyncReset", "enable"};

static void report_no_controls(Checker *checker, const Expr *controls)
{
    Type *type = type_resolve(controls->type);
    GemDiagnostic *error = gem_error(checker->context, controls->span, MSG_NOT_CONTROLS,
                                     checker_type_text(checker, type));
    gem_note(error, GEM_NO_SPAN, "%s",
             type->tag == TYPE_LIST ? "lists are joined with `++`"
             : type->tag == TYPE_INT
                 ? "only a type states a delay with `@`, as in `(x : bit @ 1)`; `HW.delay <:1:> x` "
                   "makes one"
                 : "write `#{clock = c}`, with any of `clock`, `reset`, `asyncReset` and `enable`");
}

/* The label and the value of a field, where the record is written out; else the record. */
static void locate_field(const Expr *controls, const Symbol *label, GemSpan *at, const Expr **value)
{
    *at = controls->span;
    *value = NULL;
    for (uint32_t i = 0; controls->tag == EXPR_RECORD && i < controls->record.labels.count; i++) {
        if (controls->record.labels.items[i].symbol == label) {
            *at = controls->record.labels.items[i].span;
            *value = controls->record.fields.items[i];
        }
    }
}

static void check_control(Checker *checker, const Expr *controls, const Symbol *label, Type *type)
{
    Demand site = {.what = "control signal", .name = label->text};
    locate_field(controls, label, &site.span, &site.expr);
    GemSuggestion suggestion = {.wrong = label->text};
    for (size_t i = 0; i < GEM_COUNT_OF(control_names); i++) {
        if (!strcmp(label->text, control_names[i])) {
            require_type(checker, site, type, type_basic(&checker->store, TYPE_BIT, GEM_NO_SPAN));
            return;
        }
        gem_suggestion_offer(&suggestion, control_names[i]);
    }
    GemDiagnostic *error = gem_error(checker->context, site.span, MSG_UNKNOWN_CONTROL, label->text);
    /* The nearest spelling of `resetn` has the other polarity. */
    bool is_active_low =
        (label->text[label->length - 1] | 0x20) == 'n' && strstr(label->text, "eset");
    if (is_active_low)
        gem_note(error, GEM_NO_SPAN,
                 "a reset that is active low is written `reset = !n`, or `asyncReset = !n`");
    else if (suggestion.best)
        gem_note_suggestion(error, &suggestion);
    else
        gem_note(error, GEM_NO_SPAN, "they are `clock`, `reset`, `asyncReset` and `enable`");
}

/* Stage two tests the fields that are not known yet. */
static bool check_controls(Checker *checker, Expr *controls)
{
    Type *type = infer_expr(checker, controls);
    if (type->tag == TYPE_ERROR)
        return false;
    bool is_record = type->tag == TYPE_RECORD && !type_is_tuple(type);
    if (type->kind != KIND_HARDWARE ||
        (!is_record && (type->tag != TYPE_VARIABLE || type->is_restricted))) {
        report_no_controls(checker, controls);
        return false;
    }
    for (uint32_t i = 0; is_record && i < type->count; i++)
        check_control(checker, controls, type->labels[i], type->parts[i]);
    return true;
}

Type *infer_clocked(Checker *checker, Expr *expr)
{
    Expr *body = expr->clocked.body;
    Type *type = infer_expr(checker, body);
    if (!check_controls(checker, expr->clocked.controls))
        return checker->store.error;
    if (type_tag(type) == TYPE_SW)
        return type;
    convert_to_hardware(checker, body);
    Demand site = {.what = "what stands before", .name = "@"};
    return require_expr_kind(checker, site, body, KIND_HARDWARE) ? body->type
                                                                 : checker->store.error;
}

/* Null if nothing is wrong with it. */
static const char *attribute_fault(const Attribute *attribute, bool is_on_module)
{
    const char *key = attribute->key.symbol->text;
    TypeTag tag = attribute->value ? type_tag(attribute->value->type) : TYPE_INT;
    bool is_unknown =
        attribute->value &&
        (tag == TYPE_ERROR || (tag == TYPE_VARIABLE && attribute->value->kind == KIND_SOFTWARE));
    if (!strcmp(key, "split"))
        return !is_on_module      ? "stands only before a module"
               : attribute->value ? "takes no value"
                                  : NULL;
    if (!strcmp(key, "name"))
        return tag == TYPE_STRING || is_unknown ? NULL
                                                : "takes a string, as in `[@name = \"count\"]`";
    return tag == TYPE_INT || tag == TYPE_STRING || is_unknown ? NULL : "takes an int or a string";
}

void check_attributes(Checker *checker, Attributes attributes, Function *module)
{
    Attribute *end = attributes.count ? attributes.items + attributes.count : attributes.items;
    for (Attribute *attribute = attributes.items; attribute != end; attribute++) {
        const char *key = attribute->key.symbol->text;
        if (attribute->value)
            infer_expr(checker, attribute->value);
        const char *fault = attribute_fault(attribute, module != NULL);
        if (fault)
            gem_error(checker->context, attribute->span, MSG_BAD_ATTRIBUTE, key, fault);
        if (module && !strcmp(key, "split"))
            module->is_split = true;
    }
    uint32_t stamp = ++checker->stamp;
    for (Attribute *attribute = attributes.items; attribute != end; attribute++)
        checker_note_name(checker, stamp, attribute->key, "attribute");
}

bool is_kept_by(Attributes attributes)
{
    for (uint32_t i = 0; i < attributes.count; i++)
        if (!strcmp(attributes.items[i].key.symbol->text, "keep"))
            return true;
    return false;
}

/* The shape of the trees that the parser makes, written out with every grouping explicit. */
#include "front/syntax/parser.h"
#include "ir/support/buffer.h"
#include "tests/unit/unit.h"

enum { LIMIT = 50 };

static void put_expr(GemBuffer *out, const Expr *expr);
static void put_type(GemBuffer *out, const TypeExpr *type);
static void put_pattern(GemBuffer *out, const Pattern *pattern);
static void put_decls(GemBuffer *out, Decls decls);

/* %e is an expression, %t a type, %p a pattern and %s a string. */
static void show(GemBuffer *out, const char *format, ...)
{
    va_list parts;
    va_start(parts, format);
    for (; *format; format++) {
        char code = *format == '%' ? *++format : 0;
        if (code == 'e')
            put_expr(out, va_arg(parts, Expr *));
        else if (code == 't')
            put_type(out, va_arg(parts, TypeExpr *));
        else if (code == 'p')
            put_pattern(out, va_arg(parts, Pattern *));
        else if (code == 's')
            gem_put(out, va_arg(parts, const char *));
        else
            gem_put_char(out, *format);
    }
    va_end(parts);
}

#define SHOW_EACH(out, open, list, format, close)                                                  \
    do {                                                                                           \
        gem_put(out, open);                                                                        \
        for (uint32_t i = 0; i < (list).count; i++)                                                \
            show(out, "%s" format, i ? " " : "", (list).items[i]);                                 \
        gem_put(out, close);                                                                       \
    } while (0)

#define SHOW_RECORD(out, record, format)                                                           \
    do {                                                                                           \
        gem_put(out, (const char *[]){"{", "#{", "?{"}[(record).syntax]);                          \
        for (uint32_t i = 0; i < (record).fields.count; i++)                                       \
            show(out, "%s%s=" format, i ? " " : "", (record).labels.items[i].symbol->text,         \
                 (record).fields.items[i]);                                                        \
        gem_put(out, "}");                                                                         \
    } while (0)

static void put_path(GemBuffer *out, Path path)
{
    for (uint32_t i = 0; i < path.structures.count; i++)
        show(out, "%s.", path.structures.items[i].symbol->text);
    gem_put(out, path.name.symbol->text);
}

static void put_integer(GemBuffer *out, Integer integer)
{
    gem_put(out, integer.is_negative ? "-" : "");
    for (uint32_t i = integer.word_count; i--;)
        gem_put_format(out, i ? "%llu_" : "%llu", (unsigned long long)integer.magnitude[i]);
}

static void put_encoded(GemBuffer *out, Encoded encoded)
{
    show(out, "(%s %e %e)", (const char *[]){"u", "s", "r"}[encoded.encoding], encoded.size,
         encoded.value);
}

static void put_type(GemBuffer *out, const TypeExpr *type)
{
    switch (type->tag) {
    case TYPE_EXPR_ERROR: show(out, "?"); break;
    case TYPE_EXPR_VARIABLE: show(out, "%s", type->variable.symbol->text); break;
    case TYPE_EXPR_NAMED:
        if (type->named.arguments.count)
            SHOW_EACH(out, "<", type->named.arguments, "%t", ">");
        put_path(out, type->named.path);
        break;
    case TYPE_EXPR_LIST: show(out, "(list %t)", type->operand); break;
    case TYPE_EXPR_REF: show(out, "(ref %t)", type->operand); break;
    case TYPE_EXPR_SW: show(out, "(sw %t)", type->operand); break;
    case TYPE_EXPR_RECORD: SHOW_RECORD(out, type->record, "%t"); break;
    case TYPE_EXPR_FUNCTION: show(out, "(%t -> %t)", type->arrow.from, type->arrow.to); break;
    case TYPE_EXPR_MODULE: show(out, "(%t ~> %t)", type->arrow.from, type->arrow.to); break;
    case TYPE_EXPR_ARRAY: show(out, "%t[%e]", type->sized.operand, type->sized.amount); break;
    case TYPE_EXPR_DELAYED: show(out, "(%t @ %e)", type->sized.operand, type->sized.amount); break;
    }
}

static void put_pattern(GemBuffer *out, const Pattern *p)
{
    switch (p->tag) {
    case PATTERN_ERROR: show(out, "?"); break;
    case PATTERN_WILDCARD: show(out, "any"); break;
    case PATTERN_NAME: show(out, "%s", p->variable.name.symbol->text); break;
    case PATTERN_CONSTRUCTOR:
        put_path(out, p->constructed.path);
        show(out, p->constructed.argument ? "(%p)" : "()", p->constructed.argument);
        break;
    case PATTERN_INTEGER: put_integer(out, p->integer); break;
    case PATTERN_REAL: gem_put_format(out, "%gr", p->real); break;
    case PATTERN_STRING: show(out, "<%s>", p->string.bytes); break;
    case PATTERN_BIT: show(out, p->bit ? "hi" : "lo"); break;
    case PATTERN_ENCODED: put_encoded(out, p->encoded); break;
    case PATTERN_RECORD: SHOW_RECORD(out, p->record, "%p"); break;
    case PATTERN_PARTIAL:
        SHOW_RECORD(out, p->record, "%p");
        show(out, "...");
        break;
    case PATTERN_MASKED: show(out, "0b%s", p->digits.bytes); break;
    case PATTERN_EQUAL: show(out, "^%e", p->equal); break;
    case PATTERN_EITHER: SHOW_EACH(out, "(or ", p->either.alternatives, "%p", ")"); break;
    case PATTERN_LIST: SHOW_EACH(out, "[", p->elements, "%p", "]"); break;
    case PATTERN_ARRAY: SHOW_EACH(out, "#[", p->elements, "%p", "]"); break;
    case PATTERN_CONS: show(out, "(%p :: %p)", p->cons.head, p->cons.tail); break;
    case PATTERN_TYPED: show(out, "(%p : %t)", p->typed.pattern, p->typed.annotation); break;
    }
}

static void put_function(GemBuffer *out, const Function *function)
{
    show(out, "%s%s%s", function->is_persistent ? "persistent " : "",
         function->is_module ? "module " : "fun ",
         function->name.symbol ? function->name.symbol->text : "");
    if (function->extern_parameters)
        show(out, " with %e", function->extern_parameters);
    SHOW_EACH(out, "(", function->parameters, "%p", ")");
    if (function->result)
        show(out, " : %t", function->result);
    show(out, function->body ? " = %e" : "", function->body);
}

static void put_expr(GemBuffer *out, const Expr *e)
{
    switch (e->tag) {
    case EXPR_CONSTANT:
    case EXPR_ERROR: show(out, "?"); break;
    case EXPR_INTEGER: put_integer(out, e->integer); break;
    case EXPR_REAL: gem_put_format(out, "%gr", e->real); break;
    case EXPR_STRING: show(out, "<%s>", e->string.bytes); break;
    case EXPR_BIT: show(out, e->bit ? "hi" : "lo"); break;
    case EXPR_NAME: put_path(out, e->variable.path); break;
    case EXPR_LIST: SHOW_EACH(out, "[", e->elements, "%e", "]"); break;
    case EXPR_ARRAY: SHOW_EACH(out, "#[", e->elements, "%e", "]"); break;
    case EXPR_SEQUENCE: SHOW_EACH(out, "(do ", e->elements, "%e", ")"); break;
    case EXPR_RECORD: SHOW_RECORD(out, e->record, "%e"); break;
    case EXPR_UPDATE:
        show(out, "%e with ", e->record.original);
        SHOW_RECORD(out, e->record, "%e");
        break;
    case EXPR_SLICE:
        show(out, "(%e at %e to %e)", e->slice.array, e->slice.high, e->slice.low);
        break;
    case EXPR_CLOCKED: show(out, "(%e @ %e)", e->clocked.body, e->clocked.controls); break;
    case EXPR_GENERATE:
        show(out, "(gen %e %s %e)", e->generate.size, e->generate.index.symbol->text,
             e->generate.body);
        break;
    case EXPR_ENCODED: put_encoded(out, e->encoded); break;
    case EXPR_FIELD: show(out, "(#%s %e)", e->field.label.symbol->text, e->field.record); break;
    case EXPR_INDEX: show(out, "(%e at %e)", e->index.array, e->index.index); break;
    case EXPR_APPLY: show(out, "(%e %e)", e->apply.callee, e->apply.argument); break;
    case EXPR_CONFIGURED:
    case EXPR_PARAMETER: show(out, "(%e with %e)", e->apply.callee, e->apply.argument); break;
    case EXPR_PREFIX: show(out, "(%s %e)", operator_text(e->prefix.op), e->prefix.operand); break;
    case EXPR_INFIX:
        show(out, "(%e %s %e)", e->infix.left, operator_text(e->infix.op), e->infix.right);
        break;
    case EXPR_IF:
        show(out, e->choice.otherwise ? "(if %e %e %e)" : "(if %e %e)", e->choice.guard,
             e->choice.then, e->choice.otherwise);
        break;
    case EXPR_CASE:
        show(out, "(case %e", e->match.subject);
        for (uint32_t i = 0; i < e->match.arms.count; i++)
            show(out, " %p=>%e", e->match.arms.items[i].pattern, e->match.arms.items[i].body);
        show(out, ")");
        break;
    case EXPR_FN: put_function(out, e->function); break;
    case EXPR_LET:
        show(out, "(let ");
        put_decls(out, e->let.declarations);
        show(out, "%e)", e->let.body);
        break;
    case EXPR_TYPED: show(out, "(%e : %t)", e->typed.expr, e->typed.annotation); break;
    }
}

static void put_decl(GemBuffer *out, const Decl *decl)
{
    if (decl->tag == DECL_VALUE) {
        show(out, "%p = %e", decl->value.pattern, decl->value.value);
    } else if (decl->tag == DECL_FUNCTIONS) {
        for (uint32_t i = 0; i < decl->functions.count; i++) {
            show(out, i ? " and " : "");
            put_function(out, &decl->functions.items[i]);
        }
    } else if (decl->tag == DECL_FEEDBACK) {
        for (uint32_t i = 0; i < decl->feedback.count; i++)
            show(out, "%s %s", i ? " and" : "rec", decl->feedback.items[i].name.symbol->text);
    } else if (decl->tag == DECL_TESTCASE) {
        show(out, "test %e %e", decl->testcase.module, decl->testcase.cycles);
    } else if (decl->tag == DECL_ERROR) {
        show(out, "broken");
        for (uint32_t i = 0; i < decl->broken.names.count; i++)
            show(out, " %s", decl->broken.names.items[i].symbol->text);
    } else {
        show(out, decl->tag == DECL_PRIMITIVE ? "primitive" : "other");
    }
}

static void put_decls(GemBuffer *out, Decls decls)
{
    for (uint32_t i = 0; i < decls.count; i++) {
        put_decl(out, decls.items[i]);
        show(out, "; ");
    }
}

static void check_source(GemContext *context, GemSource *source, const char *tree, uint32_t errors)
{
    uint32_t before = gem_error_count(context);
    File *file = parse_file(symbols_new(context), source, LIMIT);
    GemBuffer out = {.context = context};
    put_decls(&out, file->declarations);
    show(&out, file->result ? "%e" : "", file->result);
    assert_string_equal(gem_buffer_text(&out).bytes, tree);
    if (gem_error_count(context) - before != errors)
        fail_msg("%u errors in: %s", gem_error_count(context) - before, source->text.bytes);
}

static GemSource *source_of(GemContext *context, const char *text)
{
    return gem_source_add(context, "test.gm", (GemText){text, strlen(text)});
}

#define READS(text, tree) check_source(context, source_of(context, text), tree, 0)
#define REPAIRS(text, tree) check_source(context, source_of(context, text), tree, 1)

static void numbers(GemContext *context)
{
    READS("[0, 009, ~3, ~0, #'b:110, #'o:17, #'x:fF, #'h:10, ~#'x:1]", "[0 9 -3 0 6 15 255 16 -1]");
    READS("[18446744073709551616, #'x:00020000000000000003]", "[1_0 2_3]");
    READS("[340282366920938463463374607431768211455, #'o:2000000000000000000001]",
          "[18446744073709551615_18446744073709551615 1_1]");
    READS("[.25, 7., 2.e2, 3E~2, 4e1, ~1.5]", "[0.25r 7r 200r 0.03r 40r -1.5r]");
    READS("1.+.2.*.S.x", "(1r +. (2r *. S.x))");
    READS("if 1then 2else 3", "(if 1 2 3)");
    READS("[0xdead_BEEF, 0o17, 0b1_01, 1_000, #'x:f_f, 1_0.2_5, ~0x10]",
          "[3735928559 15 5 1000 255 10.25r -16]");
    READS("case 0of _ => 0orelse #1_0", "(case 0 any=>(0 orelse (#1 _0)))");
}

static void strings_and_comments(GemContext *context)
{
    READS("\"\\41\\x42\\t\\\"\\\\\\'\\e1\\a1 (* \\  \n \\!\"", "<AB\t\"\\'\0331\a1 (* !>");
    READS("\"ab\\0a\"", "<ab>");
    READS("(*) (**) \" *) 1 (* \xe2\x88\x97) *)", "1");
}

static void typeset_text(GemContext *context)
{
    READS("f\xc2\xa0\xe2\x80\x99"
          "b:1 (\xe2\x88\x97 note \xe2\x88\x97) 8\xe2\x80\x99u:#\xe2\x80\x98x:f",
          "((f hi) (u 8 15))");
    READS("\xef\xac\x81lter \xcb\x9c"
          "1 \xe2\x88\x92 of\xef\xac\x82\xe2\x80\x8bine",
          "((filter -1) - offline)");
    READS("[\xe2\x80\x9chi\xe2\x80\x9d, \"\xe2\x80\x9d\"]", "[<hi> <\xe2\x80\x9d>]");
}

static void infix_levels(GemContext *context)
{
    READS("a := b := c orelse d andalso e << f = g < h :: i || j && k + l * m",
          "(a := (b := (c orelse (d andalso (e << (f = (g < (h :: (i || (j && (k + (l * "
          "m))))))))))))");
    READS("a - b | c ^ d +. e -. f", "(((((a - b) | c) ^ d) +. e) -. f)");
    READS("a / b & c % d /. e", "((((a / b) & c) % d) /. e)");
    READS("a >> b >>> c <> d >= e <= f > g ^^ h",
          "((a >> b) >>> (c <> (((d >= e) <= f) > (g ^^ h))))");
    READS("a :: b :: nil", "(a :: (b :: []))");
    READS("a + b ++ c :: d ++ e = f", "(((a + b) ++ (c :: (d ++ e))) = f)");
    READS("r := a orelse b @ c @ d", "(r := (((a orelse b) @ c) @ d))");
}

static void tight_forms(GemContext *context)
{
    READS("#2 c[:i:][:j:]", "(((#2 c) at i) at j)");
    READS("g a[:1:] $r #x #y p", "(((g (a at 1)) ($ r)) (#x (#y p)))");
    READS("#1x #2e3", "((#1 x) (#2 e3))");
    READS("$r 1", "(($ r) 1)");
    READS("unsw g x & !y z", "((unsw (g x)) & (! (y z)))");
    READS("g sw x[:0:] !y ~1 ~ 1 z", "(((((g (sw (x at 0))) (! y)) -1) (~ 1)) z)");
    READS("&->a | |->b ^ ^->c", "(((&-> a) | (|-> b)) ^ (^-> c))");
    READS("m <:3:> a", "((m with 3) a)");
    READS("g m<:n>: not ref x", "((g (m with n)) (not (ref x)))");
    READS("#1 unsw x", "(#1 (unsw x))");
    READS("f a[:0:].valid (g x).y.z", "((f (#valid (a at 0))) (#z (#y (g x))))");
    READS("a[:n - 1:~0:][:(i : int):]", "((a at (n - 1) to 0) at (i : int))");
    READS("f .5 t.1", "(((f 0.5r) t) 0.1r)");
}

static void vectors(GemContext *context)
{
    READS("g 8's:~x y", "((g (s 8 (~ x))) y)");
    READS("8'u:g x y + 1", "((u 8 ((g x) y)) + 1)");
    READS("sw n's:~g x", "(sw (s n (~ (g x))))");
    READS("4'u:9[:0:]", "((u 4 9) at 0)");
    READS("~8'u:3", "(~ (u 8 3))");
    READS("#w p'u:#v p", "(u (#w p) (#v p))");
    READS("(10, 5)'r:~.5", "(r {1=10 2=5} -0.5r)");
}

static void brackets(GemContext *context)
{
    READS("[(), #(), (a), #(a), {}, #[], (a; b), (a : int)]",
          "[{} #{} a a {} #[] (do a b) (a : int)]");
    READS("#{b = #(x, y), 1 = {a = 'b:0}}", "#{b=#{1=x 2=y} 1={a=lo}}");
    READS("[#{a, b = 1, with}, {with = f with}]", "[#{a=a b=1 with=with} {with=(f with)}]");
    READS("#{f x with a = 1, b}", "(f x) with #{a=1 b=b}");
    READS("{with with with = with}", "with with {with=with}");
    READS("#[n + 1; gen _ => a]", "(gen (n + 1) _ a)");
    READS("1 + let val a = 1; val b = 2 in a; b end c", "(1 + ((let a = 1; b = 2; (do a b)) c))");
}

static void open_forms(GemContext *context)
{
    READS("1 + if a then if b then c else d + 2", "(1 + (if a (if b c (d + 2))))");
    READS("case a of A => b | c |: B => case d of 1 => 2 |: _ => 3",
          "(case a A=>(b | c) B=>(case d 1=>2 any=>3))");
    READS("fn (x : bit) ~> x @ c", "module ((x : bit)) = (x @ c)");
    READS("g fn x : int => x + 1", "(g fun ((x : int)) = (x + 1))");
}

static void patterns(GemContext *context)
{
    READS("val A B c :: S.D :: [~1, \"s\", 1.5, nil] : t = 0",
          "((A(B(c)) :: (S.D() :: [-1 <s> 1.5r []])) : t) = 0; ");
    READS("val #['b:1, 4's:~2, (n + 1)'u:k, S.w'u:0] = 0",
          "#[hi (s 4 -2) (u (n + 1) k) (u S.w 0)] = 0; ");
    READS("val A x | x :: _ | ^S.k : t = 0", "((or A(x) (x :: any) ^S.k) : t) = 0; ");
    READS("val #(0b1?_?0, 0b10, C ^k, #{a, ...}) = 0", "#{1=0b1??0 2=2 3=C(^k) 4=#{a=a}...} = 0; ");
    READS("fun f {a, b : int, c = _} () (x, y) #{d : bit} = 0",
          "fun f({a=a b=(b : int) c=any} ?{} ?{1=x 2=y} #{d=(d : bit)}) = 0; ");
}

static void types(GemContext *context)
{
    READS("x : bit[8][4] sw list ref", "(x : (ref (list (sw bit[8][4]))))");
    READS("x : 'a * `b list -> ('a, int) S.pair opt -> unit",
          "(x : (?{1='a 2=(list 'b)} -> (<<'a int>S.pair>opt -> unit)))");
    READS("x : int -> bit @ (k + 1) #* bit @ 2 * bit ~> #{a: bit[2 * n]}",
          "(x : (int -> (#{1=(bit @ (k + 1)) 2=(bit @ 2) 3=bit} ~> #{a=bit[(2 * n)]})))");
    READS("x : bit @ late n + k * 2 sw * () * #()",
          "(x : ?{1=(sw (bit @ ((late n) + (k * 2)))) 2={} 3=#{}})");
    READS("x : bit @ if a then 1 else 2 @ 3", "(x : ((bit @ (if a 1 2)) @ 3))");
    READS("module m <:f: 'u -> 'b:> a : 'r = a", "module m((f : ('u -> 'b)) a) : 'r = a; ");
}

static void declarations(GemContext *context)
{
    READS("fun f x : int = x and g y z = y; val rec a : bit = b and b : bit = a",
          "fun f(x) : int = x and fun g(y z) = y; rec a and b; ");
    READS("val rec = 1 val list = persistent extern val primitive = datatype x",
          "rec = 1; list = (persistent extern); primitive = (datatype x); ");
    READS("type t = bit persistent module m (a: bit, b) = a testcase \"t\" of m <:1:> = []",
          "other; persistent module m(?{1=(a : bit) 2=b}) = a; test (m with 1) []; ");
    READS("extern module m <:{W = 2 * n}:> a : bit", "module m with {W=(2 * n)}(a) : bit; ");
    READS("extern module m <:{W: int, D = d}:> a : bit", "module m({W=(W : int) D=d} a) : bit; ");
    READS("import \"a.gm\"; import \"b.gm\" let val a = 1 in a end", "a = 1; a");
    READS("", "");
    GemSource *library = source_of(context, "val a = b primitive val p : int = \"p\"");
    library->is_library = true;
    check_source(context, library, "a = b; primitive; ", 0);
}

static void habits_are_read_as_meant(GemContext *context)
{
    REPAIRS("a == b", "(a = b)");
    REPAIRS("[-1]", "[-1]");
    REPAIRS("a + 8'hF_F", "(a + (u 8 255))");
    REPAIRS("1'b1", "hi");
    REPAIRS("0X1f", "31");
    REPAIRS("case a of A => 1 | B (x, y) => 2", "(case a A=>1 B(?{1=x 2=y})=>2)");
    REPAIRS("1 // one\n + 2", "(1 + 2)");
}

static void damage_stays_in_its_declaration(GemContext *context)
{
    REPAIRS("val (a, {b = c}) = (1 + ) val d = 2", "broken a b c; d = 2; ");
    REPAIRS("fun f x = let val y = * in y end", "fun f(x) = (let broken y; y); ");
    REPAIRS("fun f x = x + and g y = y", "broken f g; ");
    REPAIRS("sdatatype t = A of |: B val c = 1", "broken t A B; c = 1; ");
    REPAIRS("let val a = 1 in a + end", "a = 1; ?");
    REPAIRS("val a = 1 fun f x = let val y = x in y val b = 2",
            "a = 1; broken f; broken y; broken b; ");
}

static const char *repeated(GemContext *context, const char *open, int count, const char *close)
{
    GemBuffer text = {.context = context};
    for (int i = 0; i <= 2 * count; i++)
        gem_put(&text, i < count ? open : i == count ? "x" : close);
    return gem_buffer_text(&text).bytes;
}

static uint32_t errors_in(GemContext *context, const char *text)
{
    uint32_t before = gem_error_count(context);
    parse_file(symbols_new(context), source_of(context, text), LIMIT);
    return gem_error_count(context) - before;
}

static void nesting_has_a_limit_and_chains_have_none(GemContext *context)
{
    static const char *const nests[][2] = {
        {"(", ")"},       {"#[", "]"},  {"let val a = ", " in a end"},
        {"! ", ""},       {"#1 ", ""},  {"if a then ", " else b"},
        {"fn a => ", ""}, {"a[:", ":]"}};
    for (size_t i = 0; i < GEM_COUNT_OF(nests); i++) {
        assert_int_equal(errors_in(context, repeated(context, nests[i][0], LIMIT, nests[i][1])), 0);
        assert_int_equal(errors_in(context, repeated(context, nests[i][0], LIMIT + 1, nests[i][1])),
                         1);
    }
    static const char *const chains[] = {"a + ", "a :: ", "if a then b else ", "a "};
    for (size_t i = 0; i < GEM_COUNT_OF(chains); i++)
        assert_int_equal(errors_in(context, repeated(context, chains[i], 10 * LIMIT, "")), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(numbers),
                                       UNIT_TEST(strings_and_comments),
                                       UNIT_TEST(typeset_text),
                                       UNIT_TEST(infix_levels),
                                       UNIT_TEST(tight_forms),
                                       UNIT_TEST(vectors),
                                       UNIT_TEST(brackets),
                                       UNIT_TEST(open_forms),
                                       UNIT_TEST(patterns),
                                       UNIT_TEST(types),
                                       UNIT_TEST(declarations),
                                       UNIT_TEST(habits_are_read_as_meant),
                                       UNIT_TEST(damage_stays_in_its_declaration),
                                       UNIT_TEST(nesting_has_a_limit_and_chains_have_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

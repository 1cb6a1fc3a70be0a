/* A module is compiled once for each kind of test, however many testcases it has. */
#include "ir/support/report.h"
#include "ir/support/time.h"
#include "sim/values.h"
#include "tools/sim/junit.h"
#include "tools/sim/test.h"

typedef struct Suite {
    const Session *session;
    const TestChoice *choice;
    GEM_VECTOR(Test) tests;
    GemSimulator *(*simulators)[TEST_KIND_COUNT]; /* by module */
    Test *running;
    JunitSuite junit;
} Suite;

static GemSimulator *simulator_for(Suite *suite, const Test *test)
{
    GemSimulator **simulator = &suite->simulators[test->testcase->module][test->kind];
    GemSimOptions options = suite->session->options;
    if (test->kind != TEST_BENCH)
        options.cycle_limit = 0;
    if (test->kind == TEST_RANDOM) {
        options.on_check = gem_test_on_check;
        options.data = &suite->running;
    }
    if (!*simulator)
        *simulator = gem_simulator_new(suite->session->design, test->module, options);
    return *simulator;
}

static TestKind kind_of(const Suite *suite, uint32_t index)
{
    if (suite->choice->is_bench && suite->choice->is_bench(suite->choice->data, index))
        return TEST_BENCH;
    return gem_test_detail(suite->session->design, index).kind == GEM_TEST_ANY_INPUT ? TEST_RANDOM
                                                                                     : TEST_TABLE;
}

static void list_tests(Suite *suite, GemWaves *waves)
{
    const GemDesign *design = suite->session->design;
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        if (suite->choice->is_chosen && !suite->choice->is_chosen[i])
            continue;
        const GemTestcase *testcase = &design->testcases.items[i];
        Test test = {suite->session,
                     i,
                     testcase,
                     design->modules.items[testcase->module],
                     gem_printable(design, testcase->name),
                     .kind = kind_of(suite, i)};
        if (waves && !test.module->instances.count)
            test.trace = gem_waves_declare(waves, testcase->name, simulator_for(suite, &test));
        GEM_PUSH(design->context, suite->tests, test);
    }
}

/* Returns whether chance had a part in it. */
static bool run_test(const Suite *suite, Test *test)
{
    const TestChoice *choice = suite->choice;
    gem_test_start(test);
    if (test->kind == TEST_TABLE)
        gem_test_table(test);
    else if (test->kind == TEST_RANDOM)
        gem_test_randomly(test, choice->random_cycles);
    else if (choice->run_bench(choice->data, test->index, test->simulator))
        test->cycles = gem_simulator_cycles(test->simulator);
    else
        gem_test_fail(test);
    gem_simulator_power_off(test->simulator);
    return test->kind == TEST_RANDOM || gem_simulator_was_random(test->simulator);
}

static const char *outcome_of(const Test *test)
{
    GemContext *context = test->session->design->context;
    unsigned long long cycles = test->cycles;
    if (!test->simulator)
        return "not run: it needs a black box";
    return test->has_failed ? gem_format(context, "in cycle %llu", cycles)
                            : gem_format(context, "%llu cycle%s", cycles, cycles == 1 ? "" : "s");
}

static void put_result(GemBuffer *output, const Test *test, bool was_random)
{
    gem_put_format(output, "%s %s (%s)\n", test->has_failed ? "FAIL" : "PASS", test->name,
                   outcome_of(test));
    if (test->has_failed && was_random)
        gem_put_format(output, "     --seed %llu repeats it\n",
                       (unsigned long long)test->session->options.seed);
}

static void add_to_junit(Suite *suite, const Test *test, bool was_random, uint64_t microseconds)
{
    GemContext *context = suite->session->design->context;
    GemBuffer details = {.context = context};
    put_result(&details, test, was_random);
    gem_copy_diagnostics(context, (GemReportStyle){0}, &details);
    gem_junit_add(&suite->junit, (JunitCase){test->testcase, microseconds,
                                             test->has_failed ? outcome_of(test) : NULL,
                                             gem_buffer_text(&details)});
    gem_buffer_release(&details);
}

static void run_and_tell(Suite *suite, Test *test)
{
    const Session *session = suite->session;
    uint64_t start = gem_microseconds(CLOCK_MONOTONIC);
    suite->running = test;
    test->simulator = simulator_for(suite, test);
    test->has_failed = !test->simulator;
    bool was_random = test->simulator && run_test(suite, test);
    put_result(session->report, test, was_random);
    if (session->junit)
        add_to_junit(suite, test, was_random, gem_microseconds(CLOCK_MONOTONIC) - start);
    if (session->show)
        session->show(session->data);
    if (session->show && test->has_failed && test->drawing) {
        gem_drawing_write(test->drawing, session->drawings);
        session->show(session->data);
    }
}

static void put_count(GemBuffer *report, uint32_t passed, uint32_t count)
{
    if (!count) {
        gem_put(report, "0 testcases: declare one with `testcase`, or use --vectors\n");
        return;
    }
    gem_put_format(report, "%u of %u testcase%s passed", passed, count, count == 1 ? "" : "s");
    if (passed < count)
        gem_put_format(report, ", %u failed", count - passed);
    gem_put_char(report, '\n');
}

void gem_run_testcases(const Session *session, const TestChoice *choice)
{
    const GemDesign *design = session->design;
    Suite suite = {session, choice, .junit = {design, .cases.context = design->context}};
    suite.simulators = gem_alloc(design->context, design->modules.count, sizeof *suite.simulators);
    GemWaves *waves = session->waves ? gem_waves_new(design, session->waves) : NULL;
    list_tests(&suite, waves);
    if (waves)
        gem_waves_start(waves);
    uint32_t passed = 0;
    for (uint32_t i = 0; i < suite.tests.count; i++) {
        run_and_tell(&suite, &suite.tests.items[i]);
        passed += !suite.tests.items[i].has_failed;
    }
    if (waves)
        gem_waves_finish(waves);
    if (session->junit)
        gem_junit_write(&suite.junit, session->junit);
    put_count(session->report, passed, suite.tests.count);
}

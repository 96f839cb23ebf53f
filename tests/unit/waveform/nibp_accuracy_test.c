/* Prints the simulated figures of docs/analysis.md, and holds them to their limits. */
#include "tests/unit/support/nibp_trial.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { RUNS = 500, OTHER_METHOD_RUNS = 300 };

static struct trial_figures report(const char *name, struct trial_figures figures)
{
    print_message("%-13s answered %5.1f%%  sys %+.1f ± %.1f  dia %+.1f ± %.1f  map %+.1f ± %.1f  "
                  "pulse %+.1f ± %.1f  gross %d  irregular %d\n",
                  name, 100.0 * figures.answered / figures.runs, figures.sys.mean, figures.sys.sd,
                  figures.dia.mean, figures.dia.sd, figures.map.mean, figures.map.sd,
                  figures.pulse.mean, figures.pulse.sd, figures.gross, figures.irregular);
    return figures;
}

static bool is_within(struct trial_error error, double mean, double sd)
{
    return fabs(error.mean) <= mean && error.sd <= sd;
}

static void every_sweep_is_accurate(void **state)
{
    (void)state;
    static const char *const names[] = {"steady", "stepped", "inflation"};
    for (int sweep = ARM_STEADY; sweep <= ARM_INFLATION; sweep++) {
        struct trial_figures figures =
            report(names[sweep], trial_run(TRIAL_CLEAN, sweep, NIBP_RATIO, RUNS));
        assert_in_range(figures.answered, RUNS * 98 / 100, RUNS);
        assert_true(is_within(figures.sys, 5, 8));
        assert_true(is_within(figures.dia, 5, 8));
        assert_true(is_within(figures.map, 5, 8));
        assert_true(is_within(figures.pulse, 1, 2));
        assert_in_range(figures.irregular, 0, RUNS / 100);
    }
}

static void disturbances_give_no_gross_errors(void **state)
{
    (void)state;
    static const char *const names[] = {NULL, "movement", "vibration", "fibrillation"};
    for (int kind = TRIAL_MOVEMENT; kind <= TRIAL_FIBRILLATION; kind++) {
        struct trial_figures figures =
            report(names[kind], trial_run(kind, TRIAL_EVERY_SWEEP, NIBP_RATIO, RUNS));
        assert_in_range(figures.answered, RUNS * 80 / 100, RUNS);
        assert_in_range(figures.gross, 0, RUNS / 100 - 1);
        if (kind == TRIAL_FIBRILLATION)
            assert_in_range(figures.irregular, figures.answered * 90 / 100, RUNS);
        else
            assert_in_range(figures.irregular, 0, RUNS * 3 / 100);
    }
}

static void every_method_works_at_ordinary_pressures(void **state)
{
    (void)state;
    for (int method = 0; method < NIBP_METHODS; method++) {
        struct trial_figures figures =
            report(nibp_method_name(method),
                   trial_run(TRIAL_ORDINARY, TRIAL_EVERY_SWEEP, method, OTHER_METHOD_RUNS));
        assert_in_range(figures.answered, OTHER_METHOD_RUNS * 90 / 100, OTHER_METHOD_RUNS);
        assert_true(is_within(figures.sys, 10, 10));
        assert_true(is_within(figures.dia, 10, 10));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sweep_is_accurate),
        cmocka_unit_test(disturbances_give_no_gross_errors),
        cmocka_unit_test(every_method_works_at_ordinary_pressures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

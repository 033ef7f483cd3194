/* The slope of a callback with no Jacobian, at kinks and in awkward units. */
#include "support/check.h"

#include <math.h>

/* F/unit = offset + (below or above) v − v², with v = u/unit − kink. */
typedef struct {
    double unit, kink, offset, below, above;
    double highest; /* v beyond which it is not defined */
    double given;   /* what its Jacobian says */
} bent;

static int bent_flux(void *context, size_t points, const double *u, double *F) {
    const bent *b = context;
    for (size_t j = 0; j < points; j++) {
        const double v = u[j] / b->unit - b->kink;
        if (v > b->highest)
            return 1;
        F[j] = b->unit * (b->offset + (v < 0 ? b->below * v : b->above * v - v * v));
    }
    return 0;
}

static int given_slope(void *context, size_t points, const double *u, double *slope) {
    (void)u;
    for (size_t j = 0; j < points; j++)
        slope[j] = ((const bent *)context)->given;
    return 0;
}

static double slope_at(bent b, double v) {
    taho_model *model = NULL;
    const double rest = (b.kink + v) * b.unit;
    double A = 0;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2.1, bent_flux, NULL, &b, &rest));
    assert_ok(taho_coefficient_a(model, &A, 1));
    taho_model_destroy(model);
    return A;
}

static void a_kink_has_the_slope_above_or_the_one_that_is_defined(void **unused) {
    (void)unused;
    static const double sides[][2] = {{0, 1}, {1, 0}, {-1, 1}, {0.5, 0.501}};
    for (int power = -18; power <= 18; power += 3)
        for (size_t n = 0; n < 2 * COUNT(sides); n++) {
            bent b = {.unit = pow(10, power), .kink = n % 2 ? 0.3 : 0, .highest = HUGE_VAL};
            b.below = sides[n / 2][0];
            b.above = sides[n / 2][1];
            assert_near(slope_at(b, 0), b.above, 1e-8);
            if (power >= -9) /* any nearer, and the kink passes for rounding */
                assert_near(slope_at(b, -1e-3), b.below, 1e-8);
            assert_near(slope_at(b, 1e-3), b.above - 2e-3, 1e-8);
            b.highest = b.kink * b.unit / b.unit - b.kink; /* 0, but for rounding */
            assert_near(slope_at(b, 0), b.below, 1e-8);
        }
}

static void a_clamped_flux_must_be_outrun(void **unused) {
    (void)unused;
    bent b = {.unit = 1, .above = 1, .highest = HUGE_VAL};
    taho_model *model = NULL;
    assert_fails(taho_model_create_jin_xin_callback(&model, 1, 0.8, bent_flux, NULL, &b, NULL),
                 TAHO_ERROR_MODEL, "must outrun");
}

static void a_jacobian_may_give_any_slope_of_a_kink(void **unused) {
    (void)unused;
    for (int n = -1; n <= 3; n++) {
        bent b = {.unit = 1, .above = 1, .highest = HUGE_VAL, .given = n / 2.0};
        taho_model *model = NULL;
        assert_int_equal(
            taho_model_create_jin_xin_callback(&model, 1, 2.1, bent_flux, given_slope, &b, NULL),
            n < 0 || n > 2 ? TAHO_ERROR_MODEL : TAHO_OK);
        taho_model_destroy(model);
    }
}

/* At u = 0, only F(0) shows that the units are large. */
static void a_step_that_is_lost_in_rounding_grows(void **unused) {
    (void)unused;
    for (int power = 0; power <= 8; power++) {
        const bent b = {
            .unit = pow(10, power), .kink = -1, .offset = 3, .above = 2.7, .highest = HUGE_VAL};
        assert_near(slope_at(b, 1), 0.7, 1e-7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_kink_has_the_slope_above_or_the_one_that_is_defined),
        cmocka_unit_test(a_clamped_flux_must_be_outrun),
        cmocka_unit_test(a_jacobian_may_give_any_slope_of_a_kink),
        cmocka_unit_test(a_step_that_is_lost_in_rounding_grows),
    };
    return cmocka_run_group_tests_name("differences", tests, NULL, NULL);
}

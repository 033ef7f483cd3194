/* The FFT, series off the grid, and the data's spectrum, against their sums written out. */
#include "support/check.h"

#include "base/eigen.h"
#include "solve/data/spectrum.h"

#include <math.h>
#include <stdlib.h>

extern const th_fft_loops th_fft_loops_wide;

static double complex wave(double turns) {
    return cexp(th_cartesian(0, 2 * TH_PI * remainder(turns, 1)));
}

static double plain_series(size_t modes, const th_octet *c, double share) {
    double sum = creal(th_mode(c, 0));
    for (size_t p = 1; p < modes; p++)
        sum += 2 * creal(th_mode(c, p) * wave((double)p * share));
    return sum;
}

static void assert_transforms(const th_fft_loops *loops, size_t size, size_t octets) {
    th_fft fft = {.loops = loops};
    th_octets c = {0};
    uint64_t seed = size;
    double *u = doubles(size);
    for (size_t j = 0; j < size; j++)
        u[j] = uniform(&seed, -1, 1);
    assert_ok(th_fft_prepare(&fft, size));
    assert_ok(th_octets_reserve(&c, octets));
    th_fft_forward(&fft, size, u, octets, c.at);
    for (size_t p = 0; p < octets * TH_LINE; p += 1 + p / 16) {
        double complex sum = 0;
        for (size_t j = 0; j < size; j++)
            sum += u[j] * wave(-(double)(j * p) / (double)size) / (double)size;
        assert_between(cabs(th_mode(c.at, p) - sum), 0, 1e-15);
    }
    th_fft_inverse(&fft, size, octets, c.at, u);
    for (size_t j = 0; j < size; j += 1 + j / 16)
        assert_near(u[j], plain_series(octets * TH_LINE, c.at, (double)j / (double)size), 1e-14);
    th_fft_release(&fft);
    free(c.block);
    free(u);
}

static void each_instruction_set_transforms_each_size(void **unused) {
    (void)unused;
    const th_fft_loops *sets[4] = {&th_fft_loops_baseline, &th_fft_loops_wide,
                                   TH_BEST_ISA(th_fft_loops)};
#if defined(__x86_64__)
    sets[3] = taho_isa_available(TAHO_ISA_AVX2) ? &th_fft_loops_avx2 : NULL;
#endif
    for (size_t n = 0; n < 4 && sets[n]; n++)
        for (size_t size = TH_FFT_LEAST; size <= 2048; size *= 2) {
            assert_transforms(sets[n], size, size / 2 / TH_LINE);
            assert_transforms(sets[n], size, 3);
        }
    assert_fails(th_fft_prepare(&(th_fft){0}, th_fft_size(1e30)), TAHO_ERROR_LIMIT, "2^26");
}

static void a_series_is_summed_between_its_samples_and_moved(void **unused) {
    (void)unused;
    enum { OCTETS = 8 };
    th_fft fft = {0};
    th_series series = {0};
    th_octet c[OCTETS];
    uint64_t seed = 1;
    const size_t modes = (size_t)OCTETS * TH_LINE;
    for (size_t p = 0; p < modes; p++)
        th_set_mode(c, p, uniform(&seed, 0, 1) * wave(p ? uniform(&seed, 0, 1) : 0));
    const double before = plain_series(modes, c, 0.25);
    th_translate(1, OCTETS, c, OCTETS, 0.3);
    assert_near(plain_series(modes, c, 0.55), before, 1e-12);
    assert_ok(th_series_clear(&series, &fft, (th_box){3, 2}, 1, OCTETS));
    th_series_set(&series, &fft, c, OCTETS);
    for (int n = -70; n < 70; n++) {
        double value = NAN;
        th_series_at(&series, 3 + n * 0x1.03p-5, &value, 1);
        assert_near(value, plain_series(modes, c, n * 0x1.03p-6), 1e-12);
    }
    free(series.storage.block);
    th_fft_release(&fft);
}

/* At rest at 2, but for 1 − x² on (−1, 1) and a step of 1 on (1, 3/2). */
static void the_spectrum_of_breaks_is_not_aliased(void **unused) {
    (void)unused;
    enum { OCTETS = 100 };
    double edges[] = {-9, -1, 1, 1.5, 9};
    double coefficients[4][TH_PANEL_NODES] = {{2}, {2 + 2.0 / 3, 0, -2.0 / 3}, {3}, {2}};
    const th_panels panels = {1, 4, edges, coefficients[0], .height = 1};
    th_fft fft = {0};
    th_spectrum spectrum = {0};
    th_pulse pulse;
    th_pulse_find(&pulse, &panels, 0, (const double[]){2});
    assert_near(pulse.high - pulse.low, 2.5, 0);
    assert_near(pulse.energy, 16.0 / 15 + 0.5, 1e-15);
    assert_ok(th_spectrum_find(&spectrum, &fft, &pulse, (th_box){0.5, 4}, OCTETS));
    assert_near(creal(th_mode(spectrum.c.at, 0)), (4.0 / 3 + 0.5) / 4, 1e-14);
    for (size_t p = 1; p < (size_t)OCTETS * TH_LINE; p++) {
        const double kappa = TH_PI * (double)p / 2;
        const double complex transform = 4 * (sin(kappa) - kappa * cos(kappa)) / pow(kappa, 3) +
                                         2 * sin(kappa / 4) / kappa * wave(-1.25 * (double)p / 4);
        assert_between(cabs(th_mode(spectrum.c.at, p) - transform * wave((double)p / 8) / 4), 0,
                       2e-14);
    }
    /* At a jump the series gives the mean of the two sides. */
    assert_near(th_spectrum_residual(&spectrum, &fft, &pulse), 0.5, 0.03);
    th_spectrum_release(&spectrum);
    th_fft_release(&fft);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_instruction_set_transforms_each_size),
        cmocka_unit_test(a_series_is_summed_between_its_samples_and_moved),
        cmocka_unit_test(the_spectrum_of_breaks_is_not_aliased),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* libFuzzer's way into the checkpoint reader. Each input is tried as it is, and again with its
 * checksums made right, so that mutations reach all that lies behind them. */
#include "support/seal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <taho/taho.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char *condition) {
    if (holds)
        return;
    (void)fprintf(stderr, "failed: %s (%s)\n", condition, taho_last_error());
    abort();
}

enum { MODELS = 4, SCHEMES = 2, CELLS = 3 };
static const double dx = 0.25;
static taho_model *models[MODELS];
static taho_scheme *schemes[MODELS][SCHEMES];

/* Shallow water, which has no flux where it is dry. */
static int water(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        if (!(u[j] > 0))
            return 1;
        F[j] = u[points + j];
        F[points + j] = u[points + j] * u[points + j] / u[j] + u[j] * u[j] / 2;
    }
    return 0;
}

static int no_inflow(void *context, size_t points, const double *t, double *f) {
    (void)t;
    memset(f, 0, *(const size_t *)context * points * sizeof *f);
    return 0;
}

static int layers(void *context, size_t points, const double *x, double *r) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        r[j] = x[j] < 0.2 ? 0 : 3;
    return 0;
}

static int small_box(void *context, size_t points, const double *x, double *u) {
    (void)context, (void)x;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.25;
    return 0;
}

static int decay(void *context, double t, size_t points, const double *x, const double *f,
                 double *r) {
    (void)context, (void)t, (void)x;
    for (size_t n = 0; n < 4 * points; n++)
        r[n] = -f[n] / 8;
    return 0;
}

static unsigned char *bytes_of(const taho_state *state, size_t *size) {
    REQUIRE(taho_checkpoint_size(state, size) == TAHO_OK);
    unsigned char *bytes = malloc(*size);
    REQUIRE(taho_checkpoint_save_buffer(state, bytes, *size) == TAHO_OK);
    return bytes;
}

static void write_seed(const char *folder, size_t model, size_t variant) {
    taho_state *state = NULL;
    size_t k = 0;
    size_t m = 0;
    REQUIRE(taho_state_create(&state, models[model], CELLS, 0, dx) == TAHO_OK);
    REQUIRE(taho_state_get_shape(state, &k, &m) == TAHO_OK);
    size_t rows = k * m;
    const double u[2 * CELLS] = {0.25, 0.5, 0.125, 0, 0.125, 0};
    REQUIRE(taho_state_set_u(state, u, k * CELLS) == TAHO_OK);
    if (variant == 0)
        REQUIRE(taho_state_set_boundary_periodic(state) == TAHO_OK);
    if (variant == 1)
        REQUIRE(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL) == TAHO_OK &&
                taho_state_set_boundary_fixed(state, TAHO_SIDE_RIGHT, u + 2, k) == TAHO_OK);
    if (variant == 2)
        REQUIRE(taho_state_set_boundary_inflow(state, TAHO_SIDE_LEFT, no_inflow, &rows) == TAHO_OK);
    if (variant == 3)
        REQUIRE(taho_state_set_boundary_inflow_table(
                    state, TAHO_SIDE_LEFT, 2, (const double[]){0, 0.125},
                    (const double[8]){0, 0, 0.25, 0.125}, TAHO_INTERPOLATION_RAMPS) == TAHO_OK &&
                taho_state_start_history(state, TAHO_SIDE_RIGHT, 0.1) == TAHO_OK);
    REQUIRE(taho_advance_steps(schemes[model][variant % SCHEMES], state, variant) == TAHO_OK);
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/seed-%zu-%zu", folder, model, variant);
    REQUIRE(taho_checkpoint_save(state, path) == TAHO_OK);
    taho_state_destroy(state);
}

/* A solver's result, which has a curve while its data's jumps are alive. */
static void write_result(const char *folder) {
    taho_state *state = NULL;
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/seed-result", folder);
    REQUIRE(taho_solve(&state, models[0], small_box, NULL, 0, 1, 0.125, 1e-2) == TAHO_OK);
    REQUIRE(taho_checkpoint_save(state, path) == TAHO_OK);
    taho_state_destroy(state);
}

/* Makes the models, and seeds the folder that TAHO_FUZZ_SEEDS names. */
int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    const double flux[3] = {0, 0.5, -0.25};
    REQUIRE(taho_model_create_jin_xin(&models[0], 2, flux, 3) == TAHO_OK);
    REQUIRE(taho_model_create_three_velocity(&models[1], 2, 0.25, flux, 3, 0) == TAHO_OK);
    REQUIRE(taho_model_create_jin_xin_callback(&models[2], 2, 2, water, NULL, NULL,
                                               (const double[]){1, 0}) == TAHO_OK);
    REQUIRE(taho_model_create_linear(&models[3], 1, 4, (const double[]){-2, -1, 1, 2},
                                     (const double[]){0.25, 0.25, 0.25, 0.25}) == TAHO_OK &&
            taho_model_set_rate(models[3], layers, NULL) == TAHO_OK &&
            taho_model_set_source(models[3], decay, NULL) == TAHO_OK);
    const char *folder = getenv("TAHO_FUZZ_SEEDS");
    for (size_t n = 0; n < MODELS; n++) {
        for (size_t s = 0; s < SCHEMES; s++)
            REQUIRE(taho_scheme_create(&schemes[n][s], models[n],
                                       s        ? TAHO_METHOD_KINETIC2
                                       : n == 3 ? TAHO_METHOD_MUSCL
                                                : TAHO_METHOD_STD,
                                       dx, 0) == TAHO_OK);
        for (size_t variant = 0; folder && variant < 4; variant++)
            write_seed(folder, n, variant);
    }
    if (folder)
        write_result(folder);
    return 0;
}

/* What opens can be saved again, and that opens and saves to the same bytes. */
static void require_round_trip(const taho_state *state, const taho_model *model) {
    size_t size = 0;
    taho_state *again = NULL;
    unsigned char *first = bytes_of(state, &size);
    REQUIRE(taho_checkpoint_load_buffer(&again, model, first, size) == TAHO_OK);
    unsigned char *second = bytes_of(again, &size);
    REQUIRE(memcmp(first, second, size) == 0);
    free(first);
    free(second);
    taho_state_destroy(again);
}

/* A run may fail, but must leave a state that can still be saved. */
static void exercise(taho_state *state, size_t model, size_t scheme) {
    double t = 0;
    double values[TAHO_MAX_UNKNOWNS];
    require_round_trip(state, models[model]);
    (void)taho_state_sample_f(state, 1, &dx, values);
    (void)taho_state_sample_history(state, TAHO_SIDE_RIGHT, 1, &dx, values);
    (void)taho_advance_steps(schemes[model][scheme], state, 7);
    REQUIRE(taho_state_get_time(state, &t) == TAHO_OK);
    uint64_t steps = 0;
    if (taho_count_steps(schemes[model][scheme], state, t + 0.3, &steps, NULL) == TAHO_OK) {
        REQUIRE(steps < 1000);
        (void)taho_advance(schemes[model][scheme], state, t + 0.3);
    }
    require_round_trip(state, models[model]);
}

static void try_bytes(const unsigned char *bytes, size_t size) {
    size_t k = 0;
    size_t m = 0;
    const taho_status head =
        taho_checkpoint_inspect_buffer(bytes, size, &k, &m, NULL, NULL, NULL, NULL);
    const size_t model = k == 2 ? 2 : m == 4 ? 3 : m == 3;
    taho_state *state = NULL;
    const taho_status status = taho_checkpoint_load_buffer(&state, models[model], bytes, size);
    REQUIRE(head == TAHO_OK || status == head);
    REQUIRE((status == TAHO_OK) == (state != NULL));
    if (status == TAHO_OK)
        exercise(state, model, get_word(bytes, AT_STEPS) % SCHEMES);
    else
        REQUIRE(status == TAHO_ERROR_FORMAT || status == TAHO_ERROR_VERSION ||
                status == TAHO_ERROR_MISMATCH);
    taho_state_destroy(state);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unsigned char *bytes = malloc(size + !size);
    memcpy(bytes, data, size);
    try_bytes(bytes, size);
    reseal(bytes, size);
    try_bytes(bytes, size);
    free(bytes);
    return 0;
}

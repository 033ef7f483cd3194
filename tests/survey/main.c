/* survey FIRST_SEED DRAWS [FAMILY]: lists each draw that went badly, or the only one, and then a
 * table. It fails on a silent miss or an error, but never on a time. */
#include "survey/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double PROMPT = 0.5; /* seconds */

typedef struct {
    size_t draws, prompt, slow, refused, failed, missed;
    double checked, worst, longest_refusal;
} tally;

static void count(tally *t, const problem *p, const verdict *v) {
    const bool is_met = v->status == TAHO_OK;
    t->draws++;
    t->prompt += is_met && v->seconds <= PROMPT;
    t->slow += is_met && v->seconds > PROMPT;
    t->refused += v->status == TAHO_ERROR_TOLERANCE;
    t->failed += !is_met && v->status != TAHO_ERROR_TOLERANCE;
    t->missed += is_met && v->error > p->tolerance;
    t->checked += v->checked;
    t->worst = fmax(t->worst, is_met ? v->error / p->tolerance : 0);
    t->longest_refusal = fmax(t->longest_refusal, is_met ? 0 : v->seconds);
}

static void report(const problem *p, const verdict *v, bool always) {
    const char *word = v->status == TAHO_ERROR_TOLERANCE ? "refused"
                       : v->status != TAHO_OK            ? "FAILED"
                       : v->error > p->tolerance         ? "MISSED"
                       : v->seconds > PROMPT             ? "slow"
                                                         : NULL;
    if (!word && !always)
        return;
    printf("%-7s ", word ? word : "met");
    describe(p);
    printf(": %.3g s, error %.1e at %.6g, estimate %.1e. %s\n", v->seconds, v->error, v->where,
           v->estimate, v->message);
    (void)fflush(stdout);
}

static void print_row(const char *name, const tally *t) {
    if (t->draws > 0)
        printf("%-10s %6zu %7zu %7zu %8zu %7zu %7zu %12.2f %10.0f%% %12.2f s\n", name, t->draws,
               t->prompt, t->slow, t->refused, t->failed, t->missed, t->worst,
               100 * t->checked / (double)t->draws, t->longest_refusal);
}

int main(int argc, char **argv) {
    const uint64_t first = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t draws = argc > 2 ? strtoull(argv[2], NULL, 10) : 100;
    tally tallies[FAMILIES + 1] = {{0}};
    tally *all = &tallies[FAMILIES];
    for (uint64_t seed = first; seed < first + draws; seed++) {
        problem p;
        draw(&p, seed);
        if (argc > 3 && !strstr(argv[3], family_name(p.family)))
            continue;
        const verdict v = try_solver(&p);
        report(&p, &v, draws == 1);
        count(&tallies[p.family], &p, &v);
        count(all, &p, &v);
    }
    printf("\nfamily      draws  <0.5 s  slower  refused  failed  missed  worst/tol.  points sure  "
           "longest refusal\n");
    for (size_t n = 0; n <= FAMILIES; n++)
        print_row(n < FAMILIES ? family_name((family)n) : "all", &tallies[n]);
    return all->draws == 0 || all->missed > 0 || all->failed > 0;
}

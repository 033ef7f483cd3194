/* The rows of a strip, and copying cells in and out of them. */
#include "base/error.h"
#include "base/memory.h"
#include "kernel/implicit.h"

#include <string.h>

/* Counts the rows, and gives the strip those that the stages need if there is memory. */
static size_t lay_out(th_strip *strip, const th_stages *s, double *memory) {
    const size_t n = s->m * s->k;
    const int traits = s->traits;
    const struct {
        double **rows;
        size_t count;
    } parts[] = {
        {&strip->f, n},
        {&strip->u, s->k},
        {&strip->face, n},
        {&strip->half, traits & TH_KEEPS_HALF ? n : 0},
        {&strip->half_u, s->is_muscl && !(traits & TH_FUSES) ? s->k : 0},
        {&strip->features, th_stages_features(s)},
        {&strip->source, s->source ? n : 0},
        {&strip->fixed, s->has_fixed_source ? n : 0},
        {&strip->x, s->source || s->varying ? 1 : 0},
        {&strip->added, th_stages_change_mass(s) ? s->k : 0},
        {&strip->start, s->is_stiff ? n : 0},
        {&strip->weights, s->is_graded ? th_stages_weights(s) * s->k : 0},
    };
    size_t rows = 0;
    for (size_t p = 0; p < sizeof parts / sizeof *parts; p++) {
        *parts[p].rows = memory && parts[p].count ? memory + rows * strip->stride : NULL;
        rows += parts[p].count;
    }
    return rows;
}

size_t th_strip_rows(const th_stages *stages) {
    th_strip counted;
    return lay_out(&counted, stages, NULL);
}

/* A load waits for an earlier store to the same place in another page. This tells whether rows that
 * are near each other would start within a few lines of the same place. */
static bool rows_collide(size_t stride) {
    enum { PAGE = 512, NEAR = 4 * TH_LINE, NEIGHBOURS = 7 };
    for (size_t apart = 1; apart <= NEIGHBOURS; apart++)
        if ((apart * stride + NEAR) % PAGE <= 2 * (size_t)NEAR)
            return true;
    return false;
}

/* A host's ghost cell is stepped like any other. Rows that go to a callback get no extra cells. */
static size_t stride_for(const th_stages *stages, size_t cells) {
    size_t stride = th_row_stride(cells + 1);
    while (stages->is_quadratic && !stages->source && rows_collide(stride))
        stride += 2 * (size_t)TH_LINE;
    return stride;
}

/* Before the rows: uniform weights, and a line that the first row's first vector may read. */
static size_t head_size(const th_stages *stages) {
    return (TH_WEIGHTS * stages->k + 1) * TH_LINE;
}

size_t th_strip_memory(const th_stages *stages, size_t cells) {
    return head_size(stages) + th_strip_rows(stages) * stride_for(stages, cells) +
           2 * (size_t)TH_LINE + (stages->is_stiff ? th_implicit_memory(stages, cells) : 0);
}

static void copy_in(const th_strip *strip, const th_strip_input *input, size_t rows,
                    const double *from, double *to) {
    if (!to)
        return;
    for (size_t j = 0, at = input->first; j < strip->cells; at = 0) {
        const size_t count = th_min(strip->cells - j, input->period - at);
        th_copy_rows(rows, count, to + j, strip->stride, from + at, input->stride);
        j += count;
    }
    strip->passes->seal(strip, to, rows);
}

void th_strip_load(th_strip *strip, const th_strip_input *input, double *memory) {
    const th_stages *s = strip->stages;
    const size_t kept = (s->m - 1) * s->k;
    const size_t weights = th_stages_weights(s) * s->k;
    double *rows = memory + head_size(s) + TH_LINE;
    strip->stride = stride_for(s, strip->cells);
    strip->work = rows + lay_out(strip, s, rows) * strip->stride;
    strip->low = 0;
    strip->high = (ptrdiff_t)strip->cells;
    copy_in(strip, input, kept, input->y, strip->f);
    copy_in(strip, input, s->k, input->y + kept * input->stride, strip->u);
    copy_in(strip, input, kept + s->k, input->fixed, strip->fixed);
    copy_in(strip, input, 1, input->x, strip->x);
    copy_in(strip, input, s->k, input->added, strip->added);
    copy_in(strip, input, weights, input->weights, strip->weights);
    if (!s->is_graded) {
        strip->weights = memory;
        for (size_t e = 0; e < weights * TH_LINE; e++)
            memory[e] = s->weights[e / TH_LINE];
    }
    strip->low -= th_strip_is_hosted(strip, 0);
    strip->high += th_strip_is_hosted(strip, 1);
}

static size_t copy_out(const th_strip *strip, size_t rows, const double *from, double *to,
                       size_t stride) {
    const size_t owned = strip->end - strip->first;
    size_t finite = owned;
    for (size_t r = 0; r < rows; r++)
        if (!strip->passes->copy(owned, from + r * strip->stride + strip->first, to + r * stride))
            finite = th_min(finite, th_first_nonfinite(to + r * stride, owned));
    return finite;
}

size_t th_strip_store(const th_strip *strip, double *y, double *added, size_t stride) {
    const size_t k = strip->stages->k;
    const size_t kept = (strip->stages->m - 1) * k;
    size_t finite = copy_out(strip, kept, strip->f, y, stride);
    finite = th_min(finite, copy_out(strip, k, strip->u, y + kept * stride, stride));
    if (added && strip->added)
        finite = th_min(finite, copy_out(strip, k, strip->added, added, stride));
    return finite;
}

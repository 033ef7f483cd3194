/* What a rank asks for in a collective call, which must be the same on all. */
#ifndef TH_MPI_REQUEST_H
#define TH_MPI_REQUEST_H

#include "mpi/group.h"

#include <stdbool.h>

/* Two numbers agree within `share` of their size, and the rounding of `scale`, or of the largest in
 * their array. */
typedef struct {
    const char *name;
    size_t count;
    const double *values;
    double share, scale;
    double
        *adopted; /* NULL, or `values` again: it takes rank 0's, so that all go on with the same */
} th_numbers;

/* What a callback's values, or a formula with cancellation, make of a rounding in the input. */
#define TH_VALUES_AGREE 1e-9

enum { TH_MOST_ARRAYS = 16 };

typedef struct {
    const char *name; /* of the call */
    uint64_t digest;  /* of that, and of all that must be equal exactly */
    uint64_t bits;    /* a digest of the numbers. If it is the same on all ranks, none is sent. */
    size_t arrays;
    th_numbers numbers[TH_MOST_ARRAYS];
} th_request;

th_request th_request_for(const char *name);

void th_request_add(th_request *request, const void *bytes, size_t size);
#define TH_REQUEST_ADD(request, value) th_request_add(request, &(value), sizeof(value))

/* Adds numbers that it borrows. */
void th_request_add_numbers(th_request *request, th_numbers numbers);

/* Adds arguments that may differ by rounding, and then become rank 0's. */
void th_request_adopt(th_request *request, const char *name, size_t count, double *values,
                      double scale);

/* The first of `count` numbers from `first` on that differs from those in `other`, or `count`. */
size_t th_numbers_differ(const th_numbers *numbers, size_t first, size_t count,
                         const double *other);

/* Whether two requests of one rank are the same. */
bool th_requests_agree(const th_request *a, const th_request *b);

/* Collective. Gives all ranks the status and message of the first that failed; or else
 * TAHO_ERROR_MISMATCH if their requests differ. Every public call starts with this, so unlike calls
 * meet here. */
taho_status th_group_agree(const th_group *group, const th_request *request, taho_status status);

/* The same, later in a call. */
taho_status th_group_settle(const th_group *group, taho_status status);

#endif

#include "mpi/request.h"

#include "base/matrix.h"
#include "base/memory.h"
#include "base/rounding.h"

#include <string.h>

/* The numbers of a message. */
enum { BATCH = 1024 };

/* The 64-bit FNV-1a hash. */
static uint64_t hash(uint64_t digest, const void *bytes, size_t size) {
    for (size_t n = 0; n < size; n++)
        digest = (digest ^ ((const unsigned char *)bytes)[n]) * 0x100000001B3;
    return digest;
}

th_request th_request_for(const char *name) {
    const uint64_t digest = hash(UINT64_C(0xCBF29CE484222325), name, strlen(name));
    return (th_request){.name = name, .digest = digest, .bits = digest};
}

void th_request_add(th_request *request, const void *bytes, size_t size) {
    request->digest = hash(request->digest, bytes, size);
}

void th_request_add_numbers(th_request *request, th_numbers numbers) {
    TH_REQUEST_ADD(request, numbers.count);
    request->bits = hash(request->bits, numbers.values, numbers.count * sizeof(double));
    request->numbers[request->arrays++] = numbers;
}

void th_request_adopt(th_request *request, const char *name, size_t count, double *values,
                      double scale) {
    th_request_add_numbers(request, (th_numbers){name, count, values, 0, scale, values});
}

size_t th_numbers_differ(const th_numbers *numbers, size_t first, size_t count,
                         const double *other) {
    const double *own = numbers->values + first;
    const double rounding = TH_ROUNDING * fmax(numbers->scale, th_max_abs(count, own));
    size_t n = 0;
    while (n < count && islessequal(fabs(own[n] / 2 - other[n] / 2),
                                    (numbers->share * fabs(own[n]) + rounding) / 2))
        n++;
    return n;
}

bool th_requests_agree(const th_request *a, const th_request *b) {
    bool agree = a->digest == b->digest;
    for (size_t n = 0; agree && n < a->arrays; n++) {
        const size_t count = a->numbers[n].count;
        agree = th_numbers_differ(&a->numbers[n], 0, count, b->numbers[n].values) == count;
    }
    return agree;
}

/* Gives all ranks one rank's status, message and errno. */
static taho_status blame(const th_group *group, int from, taho_status status) {
    struct {
        taho_status status;
        int code;
        char message[TH_MESSAGE_SIZE];
    } report = {.status = status, .code = taho_last_errno()};
    memcpy(report.message, taho_last_error(), strlen(taho_last_error()));
    TH_TRY(th_group_share(group, from, &report, sizeof report));
    th_set_message("rank %d: %s", from, report.message);
    taho_set_last_errno(report.code);
    return report.status;
}

/* Agrees on all but the numbers, and tells whether those have the same bits. */
static taho_status meet(const th_group *group, const th_request *request, taho_status status,
                        bool *same_bits) {
    const int64_t digest = (int64_t)(request->digest >> 1);
    const int64_t bits = (int64_t)(request->bits >> 1);
    int64_t least[5] = {status == TAHO_OK ? group->size : group->rank, digest, -digest, bits,
                        -bits};
    TH_TRY(th_group_least(group, least, 5));
    if (least[0] < group->size)
        return blame(group, (int)least[0], status);
    if (least[1] != -least[2])
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the ranks disagree: not all are in %s with equal arguments", request->name);
    *same_bits = least[3] == -least[4];
    return TAHO_OK;
}

taho_status th_group_settle(const th_group *group, taho_status status) {
    const th_request request = th_request_for("the same call");
    return meet(group, &request, status, &(bool){true});
}

/* Compares with rank 0's. The first difference goes to *found, and the messages go on. */
static taho_status compare(const th_group *group, const char *call, const th_numbers *numbers,
                           taho_status *found) {
    double theirs[BATCH];
    for (size_t first = 0, count = 0; first < numbers->count; first += count) {
        count = th_min(numbers->count - first, BATCH);
        memcpy(theirs, numbers->values + first, count * sizeof *theirs);
        TH_TRY(th_group_share(group, 0, theirs, count * sizeof *theirs));
        const size_t n = th_numbers_differ(numbers, first, count, theirs);
        if (n < count && *found == TAHO_OK)
            *found = TH_FAIL(TAHO_ERROR_MISMATCH,
                             "the ranks disagree in %s: %s has %.17g here, but %.17g on rank 0",
                             call, numbers->name, numbers->values[first + n], theirs[n]);
        if (numbers->adopted)
            memcpy(numbers->adopted + first, theirs, count * sizeof *theirs);
    }
    return TAHO_OK;
}

taho_status th_group_agree(const th_group *group, const th_request *request, taho_status status) {
    bool same_bits = true;
    TH_TRY(meet(group, request, status, &same_bits));
    if (same_bits)
        return TAHO_OK;
    for (size_t n = 0; n < request->arrays; n++)
        TH_TRY(compare(group, request->name, &request->numbers[n], &status));
    return th_group_settle(group, status);
}

/* A scheme: a member of the family, and the rules by which a run steps with it. */
#ifndef TH_SCHEME_H
#define TH_SCHEME_H

#include "kernel/kernel.h"
#include "scheme/stability.h"

/* All that a run knows of a method: one step, from values with one lag to values with another.
 * Values with the lag σ are f − σS. Only KINETIC2 leaves a lag, of h/2.
 * One allocation and the stencil: release it with th_rule_destroy(). */
typedef struct {
    th_stencil *stencil;      /* NULL for a step in stages */
    struct th_stages *stages; /* NULL for a stencil; part of the rule's own allocation */
    size_t further;           /* the cells beyond the nearest that a step reads, each way */
    double dt;
    double lag;       /* of its result */
    double omega;     /* if it collides by ω and then moves by Lax–Wendroff; else 0 */
    double through[]; /* [m][k][k]: α_{−1} − α_1, how much of a uniform f_i crosses a face */
} th_rule;

/* The cells that one step reads each way. A halo must be so many times as deep as its steps. */
static inline size_t th_rule_reach(const th_rule *rule) {
    return 1 + rule->further;
}

/* The most that any rule reaches. */
enum { TH_MAX_REACH = 2 };

struct taho_scheme {
    taho_model *model;
    taho_method method;
    th_family *family; /* for a scheme in stages, only its steps count */
    bool is_smooth;    /* as in the recipe */
    const th_kernel *kernel;
    th_rule *step; /* the usual step */
    /* Where it leaves a lag: the first step from new data; the same with no damping of their
     * initial layer; and the way back to f, which takes no time. */
    th_rule *first, *entry, *exit;
};

/* Completes a scheme from a recipe, whose model it copies. */
taho_status th_scheme_create(taho_scheme **out, const th_recipe *recipe, double dt);

/* The recipe that the scheme came from. It borrows from the scheme. */
th_recipe th_scheme_recipe(const taho_scheme *scheme);

/* Makes the scheme's own rules. */
taho_status th_scheme_make_rules(taho_scheme *scheme);

/* The rule for any step up to the scheme's own, from values with a lag; that must be 0 if the
 * scheme leaves none. If it had to be made, it is also in *made for the caller to destroy. */
taho_status th_scheme_rule(const taho_scheme *scheme, double dt, double lag, const th_rule **rule,
                           th_rule **made);

void th_rule_destroy(th_rule *rule);

/* Refuses a scheme that is no member of the three-point family. `who` is the caller's name. */
taho_status th_check_three_point(const taho_scheme *scheme, const char *who);

/* Checks a caller's q, which may be NULL. */
taho_status th_check_viscosities(const taho_model *model, const double *q);

#endif

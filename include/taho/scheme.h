/** @file
 * Schemes: a method's coefficients for one model, Δx and Δt.
 *
 * Every scheme but MUSCL, and KINETIC2 in a medium, is a member of the paper's three-point family.
 * The functions that give or analyse its coefficients return ::TAHO_ERROR_UNSUPPORTED for those
 * two. With ρ = Δt/Δx and l = −1, 0, 1,
 *
 *     f_i(j) ← f_i(j) − (ρ λ_i/2)(f_i(j+1) − f_i(j−1)) + (ρ q_i/2) δ²f_i(j)
 *              + (Δt/τ) Σ_l [B_{i,l}(u(j+l)) − β_{i,l} f_i(j+l)].
 *
 * In array shapes the index `[3]` runs over l = −1, 0, 1. "Stable" means that no Fourier mode of
 * the scheme, linearised at the rest state, grows. For k m above 50 or so that check can take
 * seconds, unless k = 1 and the scheme is monotone or KINETIC2.
 *
 * Where Δx is several times τ max |λ_i|, TAHO and TAHO_D can have no stable step, and TAHO_D a
 * least one. The shorter last step of taho_advance() is not checked against that, so there keep
 * frequent output times on multiples of Δt.
 */
#ifndef TAHO_SCHEME_H
#define TAHO_SCHEME_H

#include <taho/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A method's coefficients. */
typedef struct taho_scheme taho_scheme;

/** The methods. */
typedef enum taho_method {
    /** Upwind transport, pointwise source. First order; the error falls as t^(−1/2). */
    TAHO_METHOD_STD = 0,
    /** Upwind transport and source. It is time-asymptotic high order where A = 0.
     * The source of a velocity λ_i = 0 is pointwise. */
    TAHO_METHOD_ROE = 1,
    /** The paper's scheme, which can be monotone; the error falls as 1/t. It is ROE where A = 0.
     * Refused if a velocity is within 1% of max |λ_i| of an eigenvalue of A ≠ 0. */
    TAHO_METHOD_TAHO = 2,
    /** The earlier asymptotic high order scheme, for linear Jin–Xin models with k = 1. */
    TAHO_METHOD_AHO2P = 3,
    /** Gosse and Toscani's well-balanced scheme, for linear Jin–Xin models with k = 1, A = 0. */
    TAHO_METHOD_WB_GT = 4,
    /** Upwinding with the exact long-wave diffusion. As accurate as TAHO, with no resonance. */
    TAHO_METHOD_TAHO_D = 5,
    /** Second order at all times and stable for any τ, but not monotone. Keep ρ max |λ_i| below
     * 1: at 1, odd and even cells decouple. It takes every term of a medium but diffusion. */
    TAHO_METHOD_KINETIC2 = 6,
    /** Second order with limited slopes, for shocks at any τ. It takes every term of a medium, and
     * a step reaches two cells each way. For k = 1 with Maxwellians that increase, and with no
     * source, absorption or dependence of M on x, the safe step keeps u within the data's range. */
    TAHO_METHOD_MUSCL = 7,
    /** What taho_scheme_get_method() reports of a scheme with the caller's own coefficients. */
    TAHO_METHOD_CUSTOM = 100
} taho_method;

/** The instruction sets of the kernel. Results agree to rounding between them. */
typedef enum taho_isa {
    TAHO_ISA_AUTO = 0,     /**< The widest that the processor has. */
    TAHO_ISA_BASELINE = 1, /**< Any processor: 2 lanes, no fused multiply-add. */
    TAHO_ISA_AVX2 = 2,     /**< x86-64 with AVX2 and FMA: 4 lanes. */
    TAHO_ISA_AVX512 = 3,   /**< x86-64 with AVX-512F: 8 lanes. */
    TAHO_ISA_NEON = 4      /**< AArch64: 2 lanes with fused multiply-add. */
} taho_isa;

/** Creates a scheme.
 * @param out Receives the scheme, which the caller destroys.
 * @param model Copied.
 * @param method Any but ::TAHO_METHOD_CUSTOM.
 * @param dx Δx > 0.
 * @param dt Δt, or 0 for a safe step: 0.8 Δx/max |λ_i| for KINETIC2 and half of
 *        min(Δx/max |λ_i|, τ) for the others, or 0.9 of the largest stable step if that fails.
 *        MUSCL's is 0.8/(max |λ_i|/Δx + 2 max D/Δx²), of a largest step with 1 for the 0.8. Where
 *        it has a maximum principle, it is 1/(2 max |λ_i|/Δx + 3 max D/Δx²).
 * @return ::TAHO_ERROR_UNSTABLE, with the largest step that would do in the message;
 *         ::TAHO_ERROR_RESONANCE; ::TAHO_ERROR_UNSUPPORTED if the method is not defined for the
 *         model, or cannot take a term of its medium; ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_LIMIT
 * unless Δt is above 1e-290 and Δt/τ is between 1e-290 and 1e290. */
TAHO_API taho_status taho_scheme_create(taho_scheme **out, const taho_model *model,
                                        taho_method method, double dx, double dt);

/** Creates a member of the three-point family with B_{i,l}(u) = μ_{i,l} M_i(u) + ε_{i,l} u.
 * It must be consistent and keep mass: Σ_l β_{i,l} = Σ_l μ_{i,l} = I + (Δx/τ) C for every i, and
 * Σ_l ε_{i,l} = 0. Sums that are right to six digits are mended in l = 0. A shorter last step keeps
 * the same coefficients.
 * @param out Receives the scheme, which the caller destroys.
 * @param model Copied.
 * @param dx Δx > 0.
 * @param dt Δt, or 0 for a safe step.
 * @param q The diagonals of the q_i, shape `[m][k]`; NULL for |λ_i|.
 * @param c C, shape `[k][k]`; NULL for 0.
 * @param beta Shape `[m][3][k][k]`.
 * @param mu Shape `[m][3][k][k]`; NULL for μ = β.
 * @param epsilon Shape `[m][3][k][k]`; NULL for 0.
 * @return ::TAHO_ERROR_ARGUMENT if it is not consistent; otherwise as taho_scheme_create(). */
TAHO_API taho_status taho_scheme_create_custom(taho_scheme **out, const taho_model *model,
                                               double dx, double dt, const double *q,
                                               const double *c, const double *beta,
                                               const double *mu, const double *epsilon);

/** Creates a member of the three-point family with any B_{i,l}(u). It must be consistent and keep
 * mass: Σ_l β_{i,l} = I + (Δx/τ) C and Σ_l B_{i,l} = (I + (Δx/τ) C) M_i, which is checked near u*.
 * @param out Receives the scheme, which the caller destroys.
 * @param model Copied.
 * @param dx Δx > 0.
 * @param dt Δt, or 0 for a safe step.
 * @param q The diagonals of the q_i, shape `[m][k]`; NULL for |λ_i|.
 * @param c C, shape `[k][k]`; NULL for 0.
 * @param beta Shape `[m][3][k][k]`.
 * @param b Fills B, shape `[m][3][k][points]`.
 * @param context Passed to `b`; borrowed until the scheme is destroyed.
 * @return ::TAHO_ERROR_ARGUMENT if it is not consistent; otherwise as taho_scheme_create(). */
TAHO_API taho_status taho_scheme_create_callback(taho_scheme **out, const taho_model *model,
                                                 double dx, double dt, const double *q,
                                                 const double *c, const double *beta,
                                                 taho_field_fn b, void *context);

/** Frees a scheme that no other thread is using.
 * @param scheme May be NULL. */
TAHO_API void taho_scheme_destroy(taho_scheme *scheme);

/** Finds the largest stable step of a method, to six digits, rounded down.
 * @param model Only read.
 * @param method Any but ::TAHO_METHOD_CUSTOM.
 * @param dx Δx > 0.
 * @param dt Receives the step.
 * @return ::TAHO_ERROR_UNSTABLE if no step is stable; otherwise as taho_scheme_create(). */
TAHO_API taho_status taho_method_largest_step(const taho_model *model, taho_method method,
                                              double dx, double *dt);

/** The name of a method, such as "TAHO_D".
 * @return A static string, never NULL. Safe from any thread. */
TAHO_API const char *taho_method_name(taho_method method);

/** Copies the model that the scheme was created with.
 * @param out Receives the copy, which the caller destroys. It borrows the same callback context.
 * @param scheme Only read.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_scheme_copy_model(taho_model **out, const taho_scheme *scheme);

/** Gives the numbers of components and of velocities.
 * @param scheme Only read.
 * @param k Receives k; may be NULL.
 * @param m Receives m; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_shape(const taho_scheme *scheme, size_t *k, size_t *m);

/** Gives the method that the scheme was created with.
 * @param scheme Only read.
 * @param method Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_method(const taho_scheme *scheme, taho_method *method);

/** Gives the steps in space and time.
 * @param scheme Only read.
 * @param dx Receives Δx; may be NULL.
 * @param dt Receives Δt; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_steps(const taho_scheme *scheme, double *dx, double *dt);

/** Gives the viscosities.
 * @param scheme Only read.
 * @param q Receives the diagonals of the q_i, shape `[m][k]`.
 * @param count m k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_q(const taho_scheme *scheme, double *q, size_t count);

/** Gives the β_{i,l}. KINETIC2's act on its shifted variable f_i − (Δt/2τ)(M_i − f_i).
 * @param scheme Only read.
 * @param beta Receives shape `[m][3][k][k]`.
 * @param count 3 m k².
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_beta(const taho_scheme *scheme, double *beta, size_t count);

/** Evaluates the B_{i,l}(u). For a callback model with k > 1, TAHO's source also has the mean over
 * a cell's two faces of (ρ/2)(W_i − M_i'(ū)) A Δu, which is no function of one cell's u.
 * @param scheme Only read.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param b Receives shape `[m][3][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_b(const taho_scheme *scheme, size_t points, const double *u,
                                   double *b);

/** Chooses the instruction set that the scheme runs on. A new scheme has ::TAHO_ISA_AUTO.
 * @param scheme Not in use by another thread.
 * @param isa The set.
 * @return ::TAHO_ERROR_UNSUPPORTED if the processor lacks it. */
TAHO_API taho_status taho_scheme_set_isa(taho_scheme *scheme, taho_isa isa);

/** Gives the instruction set that the scheme runs on.
 * @param scheme Only read.
 * @param isa Receives it, never ::TAHO_ISA_AUTO.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_scheme_get_isa(const taho_scheme *scheme, taho_isa *isa);

/** Whether this build and this processor can run an instruction set.
 * @return 1 or 0. Safe from any thread. */
TAHO_API int taho_isa_available(taho_isa isa);

/** The name of an instruction set, such as "AVX2".
 * @return A static string, never NULL. Safe from any thread. */
TAHO_API const char *taho_isa_name(taho_isa isa);

#ifdef __cplusplus
}
#endif

#endif

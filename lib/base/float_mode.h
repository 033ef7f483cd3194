/* The processor's floating-point mode.
 *
 * Stepping runs in one fixed mode: round to nearest, no traps (spare lanes hold arbitrary values),
 * and subnormals flushed (a pulse's tails are full of them, and many processors take a hundred
 * cycles over each). The caller's mode and exception flags come back for callbacks and on return.
 */
#ifndef TH_FLOAT_MODE_H
#define TH_FLOAT_MODE_H

#if defined(__x86_64__)

typedef unsigned th_float_mode;

static inline void th_float_restore(const th_float_mode *mode) {
    __asm__ volatile("ldmxcsr %0" : : "m"(*mode) : "memory");
}

/* Saves the present mode and switches to the stepping one. */
static inline void th_float_enter(th_float_mode *saved) {
    __asm__ volatile("stmxcsr %0" : "=m"(*saved) : : "memory");
    const th_float_mode stepping = 0x9fc0U | (*saved & 0x3fU); /* FTZ, DAZ, masks; same flags */
    th_float_restore(&stepping);
}

#elif defined(__aarch64__)

typedef struct {
    unsigned long long control, flags;
} th_float_mode;

static inline void th_float_restore(const th_float_mode *mode) {
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1"
                     :
                     : "r"(mode->control), "r"(mode->flags)
                     : "memory");
}

static inline void th_float_enter(th_float_mode *saved) {
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr"
                     : "=r"(saved->control), "=r"(saved->flags)
                     :
                     : "memory");
    __asm__ volatile("msr fpcr, %0" : : "r"(1ULL << 24) : "memory"); /* FZ */
}

#else /* Standard C cannot flush. */

#include <fenv.h>

typedef fenv_t th_float_mode;

static inline void th_float_restore(const th_float_mode *mode) {
    (void)fesetenv(mode);
}

static inline void th_float_enter(th_float_mode *saved) {
    (void)feholdexcept(saved);
    (void)fesetround(FE_TONEAREST);
}

#endif
#endif

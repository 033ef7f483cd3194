/* The exact solution of Riemann's problem for a polytropic gas. Shallow water is one too: its
 * depth is the density, and its pressure is h²/2 across shocks as well as fans. */
#ifndef RIEMANN_H
#define RIEMANN_H

typedef struct {
    double density, velocity, pressure;
} gas;

typedef struct {
    double gamma;
    /* The density behind a shock that raises the pressure of `ahead` to p. */
    double (*hugoniot)(gas ahead, double p);
} gas_law;

/* The gas at x/t = xi. The two sides must not part so fast as to leave a vacuum. */
gas riemann_solution(gas_law law, gas left, gas right, double xi);

#endif

/* Roughly how much of a pulse lies beyond each wavenumber, read from its panels and its breaks with
 * no transform. It serves to predict costs, and never to bound an error. */
#ifndef TH_FOURIER_ENVELOPE_H
#define TH_FOURIER_ENVELOPE_H

#include "solve/data/data.h"
#include "solve/data/spectrum.h"

enum { TH_OCTAVES = 32 };

/* Entry n is for what lies beyond the wavenumber 2^n `least`. */
typedef struct {
    double least;
    double height[TH_OCTAVES]; /* over the pulse's */
    double energy[TH_OCTAVES]; /* likewise */
    double jump;               /* the largest, over the pulse's height */
    double slope;              /* likewise */
} th_envelope;

void th_envelope_find(th_envelope *envelope, const th_pulse *pulse, const th_data *data);

/* The wavenumber beyond which there is no more than this height and this energy, or HUGE_VAL. */
double th_envelope_end(const th_envelope *envelope, double height, double energy);

#endif

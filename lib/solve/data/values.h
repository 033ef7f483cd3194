/* The caller's profile as a function to resolve. The context is a th_data. */
#ifndef TH_VALUES_H
#define TH_VALUES_H

#include "solve/data/panels.h"

/* The rows that the caller gives, and those of y. */
th_evaluate_fn th_data_given, th_data_inside;

#endif

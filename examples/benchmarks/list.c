#include "benchmark.h"

const benchmark *const shock_benchmarks[] = {&sod,         &dam_break, &dry_dam_break,
                                             &green_light, &red_light, NULL};

const benchmark *const field_benchmarks[] = {&column,   &langmuir,  &reed, &su_olson,
                                             &tumbling, &lane_drop, NULL};

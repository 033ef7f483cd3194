#include "benchmark.h"

const benchmark *const shock_benchmarks[] = {&sod,         &dam_break, &dry_dam_break,
                                             &green_light, &red_light, NULL};

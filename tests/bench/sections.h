/* The parts of the benchmark's table. */
#ifndef BENCH_SECTIONS_H
#define BENCH_SECTIONS_H

void section_cache(void);
void section_large(void);
void section_small(void);
void section_models(void);
void section_calls(void);
void section_isa(void);
void section_threads(void);
void section_hazards(void);
void section_memory(void);
void section_muscl(void);
void section_solve(void);
void section_peers(void);

#endif

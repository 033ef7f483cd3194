/* The benchmark. With arguments, it runs only the sections that they name. */
#include "bench/measure.h"
#include "bench/sections.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    void (*run)(void);
} sections[] = {
    {"cache", section_cache},     {"large", section_large},     {"small", section_small},
    {"models", section_models},   {"calls", section_calls},     {"isa", section_isa},
    {"threads", section_threads}, {"hazards", section_hazards}, {"memory", section_memory},
    {"muscl", section_muscl},     {"solve", section_solve},     {"peers", section_peers}};

enum { SECTIONS = sizeof sections / sizeof *sections };

static size_t find(const char *name) {
    for (size_t n = 0; n < SECTIONS; n++)
        if (strcmp(name, sections[n].name) == 0)
            return n;
    (void)fprintf(stderr, "bench: there is no section \"%s\"; choose from", name);
    for (size_t n = 0; n < SECTIONS; n++)
        (void)fprintf(stderr, " %s", sections[n].name);
    (void)fprintf(stderr, "\n");
    return SECTIONS;
}

int main(int argc, char **argv) {
    for (int n = 1; n < argc; n++)
        if (find(argv[n]) == SECTIONS)
            return 2;
    printf("libtaho %s. Each figure is a median; a ratio above 1 means that libtaho is faster.\n",
           taho_version());
    for (size_t n = 0; n < (argc > 1 ? (size_t)argc - 1 : SECTIONS); n++)
        sections[argc > 1 ? find(argv[n + 1]) : n].run();
    return 0;
}

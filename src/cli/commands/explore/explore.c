/* One page that holds its style, its script and all of its numbers. */
#include "cli/commands/entry_points.h"

#include <string.h>

#include "cli/commands/common/outcome.h"
#include "cli/commands/explore/rate_grid.h"
#include "cli/settings/requests/explore_request.h"
#include "io/plot/styles.h"

/* The files of page/, which the build turns into strings. */
extern const char explorer_markup[], explorer_style[], explorer_script[];

static void put_looks(FILE *stream) {
    rate_levels levels = levels_between(-INFINITY, INFINITY);
    fputs("\"schemes\": [", stream);
    for (int i = 0; i < KS_SCHEME_COUNT; i++)
        fprintf(stream,
                "%s\n {\"name\": \"%s\", \"label\": \"%s\", \"summary\": \"%s\", \"colour\": "
                "\"%s\", \"dashes\": [%s]}",
                i ? "," : "", ks_schemes[i].name, ks_schemes[i].label, ks_schemes[i].summary,
                line_colour(i, false).text, line_dashes(i));
    fputs("],\n\"bands\": [", stream);
    for (int i = 0; i < levels.count; i++)
        fprintf(stream, "%s{\"upTo\": %g, \"colour\": \"%s\"}", i ? ", " : "", levels.at[i],
                band_colour(&levels, i, false).text);
    fprintf(stream, "],\n\"unstable\": \"%s\", \"shade\": \"%s\",\n", unstable_colour(false).text,
            unstable_shade(false).text);
}

/* Writes the markup up to its next slot, and returns what follows that. */
static const char *up_to_slot(FILE *stream, const char *markup) {
    static const char SLOT[] = "/* kinstab */";
    const char *slot = strstr(markup, SLOT);
    fwrite(markup, 1, (size_t)(slot - markup), stream);
    return slot + strlen(SLOT);
}

static exit_code write_page(const request *r, table *t, void *own) {
    FILE *stream = t->out.stream;
    (void)own;
    const char *rest = up_to_slot(stream, explorer_markup);
    fputs(explorer_style, stream);
    rest = up_to_slot(stream, rest);
    fprintf(stream, "{\"version\": \"%s\",\n", kinstab_version());
    put_looks(stream);
    put_rate_grid(stream, r->threads);
    fputc('}', stream);
    rest = up_to_slot(stream, rest);
    fputs(explorer_script, stream);
    fputs(rest, stream);
    return finish_table(t, true, EXIT_DONE);
}

exit_code explore_command(job *j) {
    request r;
    read_explore_request(j, &r);
    return with_table(&r, write_page, NULL);
}

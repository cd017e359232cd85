/* `sweep`, and the text of its rows. */
#ifndef SWEEP_H
#define SWEEP_H

#include "cli/settings/command_requests.h"

/* Also writes the npy of `rate`. Frees the request. */
exit_code serve_sweep(sweep_request *asked);

/* ---- row_text.c ---- */

/* The fields of one row. The comparison's, if there are any, are for the caller to add between. */
void begin_sweep_row(record *r, const request *asked, const kinstab_problem *p,
                     kinstab_status status, const kinstab_result *result);
void end_sweep_row(record *r, const request *asked, const kinstab_problem *p,
                   kinstab_status status);

typedef struct row_writer row_writer;

/* Writes the table's header. It gives NULL, and writes nothing, for a sweep whose rows must go
 * through the table one by one. The writer is scratch memory. */
row_writer *row_writer_new(const request *asked, table *t);

/* The most bytes that a row takes. */
size_t longest_row(const row_writer *w);

/* Writes the chunk's rows, and returns the end. */
char *format_rows(const row_writer *w, const ks_chunk *chunk, char *out);

#endif

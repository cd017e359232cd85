/* The work of `sweep`. */
#ifndef SWEEP_H
#define SWEEP_H

#include "cli/settings/command_requests.h"

/* Frees the request. */
exit_code serve_sweep(sweep_request *asked);

#endif

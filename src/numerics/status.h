/* The one table of status codes. */
#ifndef KS_STATUS_H
#define KS_STATUS_H

#include "numerics/basics.h"

/* The word for a `status` column. */
const char *ks_status_name(kinstab_status status);

#endif

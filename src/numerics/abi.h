/* Copies of public structs between a caller and this library, which may differ in age.
 * Each struct begins with its size as the caller knows it. */
#ifndef KS_ABI_H
#define KS_ABI_H

#include "numerics/basics.h"

/* The size of a struct up to and including `field`, the last one of its first release. */
#define KS_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))

/* Whether the caller's struct exists and is at least `oldest` bytes long. */
bool ks_abi_fits(const void *theirs, size_t oldest);

/* Fills `ours`, with zeros for fields that the caller lacks. Fails if the struct does not fit,
 * or sets a field that this library lacks. */
bool ks_abi_read(void *ours, size_t size, const void *theirs, size_t oldest);

/* Writes the fields that the caller has, and leaves its size alone. */
void ks_abi_write(void *theirs, const void *ours, size_t size);

#endif

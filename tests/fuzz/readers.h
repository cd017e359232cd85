#ifndef READERS_H
#define READERS_H

#include <stddef.h>

int LLVMFuzzerTestOneInput(const unsigned char *bytes, size_t size);

#endif

/* Runs the fuzzer's target, without libFuzzer, on each file of a tar archive on standard input. */
#include <stdio.h>
#include <stdlib.h>

#include "readers.h"

enum { BLOCK = 512, SIZE_FIELD = 124 };

int main(void) {
    char header[BLOCK + 1] = "";
    int replayed = 0;
    *header = 1;
    while (fread(header, BLOCK, 1, stdin) == 1 && *header) {
        /* Memory of the exact size, so that the sanitizers see a read beyond it. */
        size_t size = strtoul(header + SIZE_FIELD, NULL, 8),
               padding = (BLOCK - size % BLOCK) % BLOCK;
        unsigned char *bytes = malloc(size + !size);
        int whole = bytes && fread(bytes, 1, size, stdin) == size &&
                    fread(header, 1, padding, stdin) == padding;
        if (whole)
            LLVMFuzzerTestOneInput(bytes, size);
        free(bytes);
        if (!whole)
            return 1;
        *header = 1;
        replayed++;
    }
    int ended = !*header; /* an archive ends with an empty block, unless it is cut short */
    while (fread(header, 1, BLOCK, stdin) > 0)
        continue;
    printf("%d inputs\n", replayed);
    return replayed == 0 || !ended;
}

/* Runs the fuzzer's target on each file of a folder, without libFuzzer. */
#include <dirent.h>
#include <stdio.h>
#include <unistd.h>

#include "readers.h"

int main(int count, char **arguments) {
    static unsigned char bytes[1 << 16];
    DIR *folder = count == 2 && chdir(arguments[1]) == 0 ? opendir(".") : NULL;
    int replayed = 0;
    if (!folder)
        return 1;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        FILE *file = entry->d_name[0] == '.' ? NULL : fopen(entry->d_name, "rb");
        if (file) {
            LLVMFuzzerTestOneInput(bytes, fread(bytes, 1, sizeof bytes, file));
            fclose(file);
            replayed++;
        }
    }
    closedir(folder);
    return replayed == 0;
}

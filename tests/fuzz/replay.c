/* A main() in place of libFuzzer's: runs a harness on each file named, and prints the name first. */
#include "fuzz.h"

#include <stdio.h>

int main(int argc, char **argv) {
    fuzz_every_format = true;
    for (int at = 1; at < argc; at++) {
        puts(argv[at]);
        fflush(stdout);
        Arena arena = {0};
        const Source *input = source_read(&arena, argv[at]);
        if (input == NULL) {
            perror(argv[at]);
            return 1;
        }
        LLVMFuzzerTestOneInput(input->bytes, input->size);
        arena_free(&arena);
    }
    return 0;
}

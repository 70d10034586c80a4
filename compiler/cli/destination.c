/* No -o, and `-o -`, mean standard output. */
#include "cli/destination.h"

#include <string.h>

Output destination_of(const Call *call) {
    const char *path = call->options[OPTION_OUTPUT];
    return (Output){.path = path != NULL && strcmp(path, "-") != 0 ? path : NULL};
}

Status destination_guard(const InputNames *names, Output output) {
    return input_guard(names, &(Output){.path = output.path != NULL ? output.path : "/dev/stdout"}, 1);
}

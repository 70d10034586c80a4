/* panelc check: reports the findings of each input in turn. */
#include "cli/input.h"

Status check_run(const Call *call) {
    InputNames names = {0};
    Status status = input_names(call, 0, &names);
    if (status != STATUS_OK)
        return status;
    LIST_EACH (const InputName, name, names) {
        Input input;
        Status opened = input_open(&input, name);
        status = status_worse(status, input_close(&input, opened));
    }
    return status;
}

#include "import/sheet.h"

void sheet_read_power(const Sheet *sheet, SheetDraft *draft) {
    (void)sheet;
    (void)draft;
}

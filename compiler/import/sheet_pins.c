#include "import/sheet.h"

void sheet_read_pins(const Sheet *sheet, SheetDraft *draft) {
    (void)sheet;
    (void)draft;
}

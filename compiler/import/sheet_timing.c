#include "import/sheet.h"

void sheet_read_timing(const Sheet *sheet, SheetDraft *draft) {
    (void)sheet;
    (void)draft;
}

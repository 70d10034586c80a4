#include "import/sheet.h"

void sheet_read_edid(const Sheet *sheet, SheetDraft *draft) {
    (void)sheet;
    (void)draft;
}

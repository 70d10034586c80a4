#include "import/sheet.h"

void sheet_read_figures(const Sheet *sheet, SheetDraft *draft) {
    (void)sheet;
    (void)draft;
}

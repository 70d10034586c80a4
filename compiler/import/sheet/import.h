/* Datasheets: a PDF, or the text of one, to the draft of a spec. */
#ifndef PANELC_IMPORT_SHEET_IMPORT_H
#define PANELC_IMPORT_SHEET_IMPORT_H

#include "import/import.h"

bool sheet_recognise(const Source *source);
const Node *sheet_import(const Source *source, ImportOptions options, Diagnostics *diagnostics);

#endif

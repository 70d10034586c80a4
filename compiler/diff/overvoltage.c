/* Whether a supply that is right for the old panel can damage a rail of the new. */
#include "diff/judge.h"

/* The known cell nearest to one end of a row, or NULL. */
static const Cell *outermost(const Panel *panel, KeyId key, Column end) {
    for (size_t step = 0; step < COLUMN_COUNT; step++) {
        const Cell *cell = panel_cell(panel, key, end == MIN ? step : MAX - step);
        if (cell_known(cell))
            return cell;
    }
    return NULL;
}

static const char *volts_text(const Diff *diff, const Cell *cell) {
    return arena_printf(diff->arena, "%s V", decimal_text(diff->arena, decimal_trim(cell->value)));
}

const char *supply_text(const Diff *diff, const RailKeys *rail) {
    const Cell *highest = rail != NULL ? outermost(diff->old_panel, rail->operating, MAX) : NULL;
    if (highest == NULL)
        return "a supply";
    const bool is_limit = highest == panel_cell(diff->old_panel, rail->operating, MAX);
    return arena_printf(diff->arena, "%s%s", is_limit ? "up to " : "", volts_text(diff, highest));
}

const char *exceeds_rating(const Diff *diff, const RailKeys *fed, const RailKeys *rail) {
    if (rail->absolute == KEY_COUNT)
        return NULL;
    const Cell *highest = outermost(diff->old_panel, fed->operating, MAX);
    const Cell *rating = panel_cell(diff->new_panel, rail->absolute, MAX);
    if (highest == NULL || !cell_known(rating) || !limit_tighter(rating, highest, MAX))
        return NULL;
    return arena_printf(diff->arena, "%s lands on %s, whose absolute maximum is %s", supply_text(diff, fed),
                        role_of(rail->role)->name, volts_text(diff, rating));
}

const char *exceeds_range(const Diff *diff, const RailKeys *fed, const RailKeys *rail) {
    const Cell *lowest = outermost(diff->old_panel, fed->operating, MIN);
    const Cell *most = panel_cell(diff->new_panel, rail->operating, MAX);
    /* One rail's typical value may drift within limits that are not printed; another rail's is no drift. */
    if (!cell_known(most) && fed != rail)
        most = panel_cell(diff->new_panel, rail->operating, TYP);
    if (lowest == NULL || !cell_known(most) || decimal_compare(lowest->value, most->value) <= 0)
        return NULL;
    return arena_printf(diff->arena, "%s lands on %s, which is made for no more than %s",
                        supply_text(diff, fed), role_of(rail->role)->name, volts_text(diff, most));
}

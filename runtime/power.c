/* Walks round a schedule: up, down, and up again. Each delay counts from when the step before was really
 * made, so a late step never shortens a minimum. Unwinding joins power-down at the first signal that is on,
 * and keeps the delays of later steps that it has no need to make, so every spacing stays as solved. */
#include "panelrt.h"

static uint32_t bit(unsigned number) {
    return (uint32_t)1 << number;
}

static bool signal_is_on(const struct panelrt_power *power, const struct panelrt_step *step) {
    return (power->signals_on & bit(step->signal)) != 0;
}

static void advance(struct panelrt_power *power, uint32_t now_us) {
    power->made_us[power->at] = now_us;
    power->since_us = now_us;
    if (++power->at == power->schedule->step_count) {
        power->at = 0;
        power->descending = false;
    }
    power->wait_us = power->schedule->steps[power->at].delay_us;
}

static void begin_descent(struct panelrt_power *power) {
    const struct panelrt_schedule *schedule = power->schedule;
    if (power->at < schedule->up_count && (power->status == PANELRT_OK || power->status == PANELRT_LATE))
        power->status = PANELRT_STOPPED;
    power->wait_us = schedule->steps[power->at - 1].hold_us;
    power->descending = true;
    power->steps_made = 0;
    unsigned at = schedule->up_count;
    while (at + 1 < schedule->step_count && !signal_is_on(power, &schedule->steps[at]))
        at++;
    power->at = (uint8_t)at;
}

static void give_up(struct panelrt_power *power, enum panelrt_status why) {
    power->wanted_on = false;
    power->status = why;
}

enum panelrt_status panelrt_power_init(struct panelrt_power *power, const struct panelrt_schedule *schedule,
                                       uint32_t now_us, bool long_off) {
    if (power == NULL || schedule == NULL || schedule->up_count == 0 ||
        schedule->up_count >= schedule->step_count || schedule->step_count > PANELRT_MAX_STEPS)
        return PANELRT_BAD_ARGUMENT;
    /* Member by member, so that no memset is linked. */
    power->missed = NULL;
    power->hpd_extra_us = 0;
    power->at = 0;
    power->wanted_on = power->descending = power->handed_out = false;
    power->status = PANELRT_OK;
    power->schedule = schedule;
    power->since_us = now_us;
    power->wait_us = long_off ? 0 : schedule->reset_off_us;
    power->signals_on = power->steps_made = 0;
    return PANELRT_OK;
}

enum panelrt_status panelrt_power_request(struct panelrt_power *power, bool on) {
    if (power == NULL)
        return PANELRT_BAD_ARGUMENT;
    if (on && !power->wanted_on)
        power->status = PANELRT_OK;
    power->wanted_on = on;
    return PANELRT_OK;
}

/* Fills in the wait and returns true, or ends the wait for HPD. */
static bool awaits_hpd(struct panelrt_power *power, uint32_t now_us, enum panelrt_hpd hpd,
                       struct panelrt_action *action) {
    const uint32_t elapsed_us = now_us - power->since_us;
    const uint32_t timeout_us = power->wait_us + power->hpd_extra_us;
    if (hpd != PANELRT_HPD_HIGH && elapsed_us < timeout_us) {
        action->kind = PANELRT_ACTION_WAIT_HPD;
        action->wait_us = timeout_us - elapsed_us;
        return true;
    }
    if (hpd == PANELRT_HPD_LOW) {
        give_up(power, PANELRT_HPD_TIMEOUT);
    } else {
        power->steps_made |= bit(power->at);
        advance(power, now_us);
    }
    return false;
}

enum panelrt_status panelrt_power_next(struct panelrt_power *power, uint32_t now_us, enum panelrt_hpd hpd,
                                       struct panelrt_action *action) {
    if (power == NULL || action == NULL)
        return PANELRT_BAD_ARGUMENT;
    action->wait_us = 0;
    for (;;) {
        if (!power->handed_out && !power->descending) {
            if (power->at == (power->wanted_on ? power->schedule->up_count : 0))
                break;
            if (!power->wanted_on)
                begin_descent(power);
        }
        const struct panelrt_step *step = &power->schedule->steps[power->at];
        const uint32_t elapsed_us = now_us - power->since_us;
        action->signal = (enum panelrt_signal)step->signal;
        action->on = step->kind == PANELRT_STEP_ON;
        if (step->kind == PANELRT_STEP_AWAIT_HPD) {
            if (awaits_hpd(power, now_us, hpd, action))
                return PANELRT_OK;
        } else if (elapsed_us < power->wait_us) {
            action->kind = PANELRT_ACTION_WAIT;
            action->wait_us = power->wait_us - elapsed_us;
            return PANELRT_OK;
        } else if (power->descending && !signal_is_on(power, step)) {
            advance(power, power->since_us + power->wait_us);
        } else {
            action->kind = PANELRT_ACTION_SET;
            power->handed_out = true;
            power->wait_us = 0;
            return PANELRT_OK;
        }
    }
    const enum panelrt_status outcome = (enum panelrt_status)power->status;
    power->status = PANELRT_OK;
    action->kind = PANELRT_ACTION_DONE;
    action->on = power->wanted_on;
    return outcome;
}

static enum panelrt_status check_deadlines(struct panelrt_power *power, uint32_t now_us) {
    const struct panelrt_deadline *deadline = power->schedule->deadlines;
    for (unsigned left = power->schedule->deadline_count; left > 0; left--, deadline++) {
        if (deadline->to == power->at && (power->steps_made & bit(deadline->from)) != 0 &&
            now_us - power->made_us[deadline->from] > deadline->max_us) {
            power->missed = deadline;
            if (power->status == PANELRT_OK)
                power->status = PANELRT_LATE;
            return PANELRT_LATE;
        }
    }
    return PANELRT_OK;
}

enum panelrt_status panelrt_power_report(struct panelrt_power *power, uint32_t now_us, bool succeeded) {
    if (power == NULL || !power->handed_out)
        return PANELRT_BAD_ARGUMENT;
    const struct panelrt_step *step = &power->schedule->steps[power->at];
    power->handed_out = false;
    power->signals_on |= bit(step->signal);
    if (step->kind == PANELRT_STEP_OFF)
        power->signals_on ^= bit(step->signal);
    power->steps_made |= bit(power->at);

    enum panelrt_status status = PANELRT_STEP_FAILED;
    if (succeeded)
        status = check_deadlines(power, now_us);
    else
        give_up(power, status);
    advance(power, now_us);
    return status;
}

#include "firmware-client/sim/parts.h"

#define STEP_SECONDS (CUFF_STEP_MS / 1000.0f)
#define PUMP_MMHG_S 18.0f
#define PUMP_STALL_MMHG 600.0f
#define HAND_MMHG_S 28.0f /* while it squeezes, which is half of the time */
/* The share of the pressure that each way out lets go in a second. */
#define VALVE_FLOW 0.9f
#define LEAK_FLOW 0.6f
#define SEEPAGE 0.0005f
#define BLEED_FLOW 0.012f
#define BLEED_MMHG_S 1.6f
#define ZERO_DRIFT_MMHG 2.0f /* so that a core which took no zero would be wrong */

enum { STROKE_MS = 1000 };

/* The patient does as the display says, a stroke a second. */
static float hand_inflow(struct board *board)
{
    if (!board->powered || cuff_state(&board->cuff) != CUFF_INFLATING) {
        board->stroke_ms = 0;
        return 0;
    }
    board->stroke_ms = (board->stroke_ms + CUFF_STEP_MS) % STROKE_MS;
    return board->stroke_ms >= STROKE_MS / 2 ? HAND_MMHG_S : 0;
}

static float inflow(struct board *board)
{
    if (board->fault == BOARD_PUMP_DEAD)
        return 0;
    if (board->settings.cuff.hand_pumped)
        return hand_inflow(board);
    bool runs = board->pump || (board->fault == BOARD_PUMP_STUCK && board->valve < 1);
    return runs ? PUMP_MMHG_S * (1 - board->mmhg / PUMP_STALL_MMHG) : 0;
}

static float outflow(const struct board *board)
{
    float flow = board->mmhg * (board->fault == BOARD_LEAK ? LEAK_FLOW : SEEPAGE);
    if (board->fault == BOARD_VALVE_BLOCKED)
        return flow;
    if (board->settings.cuff.hand_pumped)
        flow += BLEED_MMHG_S + board->mmhg * BLEED_FLOW;
    return flow + board->mmhg * board->valve * VALVE_FLOW;
}

static int convert(float counts, int full_scale)
{
    if (counts < 0)
        return 0;
    return counts > (float)full_scale ? full_scale : (int)(counts + 0.5f);
}

void board_move_air(struct board *board)
{
    const struct cuff_sensor *sensor = &board->settings.cuff.sensor;
    board->mmhg += (inflow(board) - outflow(board)) * STEP_SECONDS;
    if (board->mmhg < 0.001f)
        board->mmhg = 0;
    float sensed = arm_step(&board->arm, STEP_SECONDS, board->mmhg) + ZERO_DRIFT_MMHG;
    if (board->fault == BOARD_SENSOR_STUCK)
        return;
    board->counts = convert(sensor->zero + sensed / sensor->mmhg_per_count, sensor->full_scale);
    if (board->fault == BOARD_SENSOR_OPEN)
        board->counts = 0;
    if (board->fault == BOARD_SENSOR_SHORT)
        board->counts = sensor->full_scale;
    if (sensor->pulse_mmhg_per_count == 0)
        return;
    board->below_pulses += (sensed - board->below_pulses) * STEP_SECONDS / sensor->pulse_seconds;
    float pulses = (sensed - board->below_pulses) / sensor->pulse_mmhg_per_count;
    board->pulse_counts = convert((float)sensor->full_scale / 2 + pulses, sensor->full_scale);
}

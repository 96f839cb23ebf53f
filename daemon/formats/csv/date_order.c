#include "daemon/formats/csv/date_order.h"

void order_evidence_add(struct order_evidence *evidence, const struct written_time *time)
{
    bool fits[ORDER_COUNT] = {0}, any = false;
    int64_t local;
    for (int order = ORDER_DMY; !time->order && order < ORDER_COUNT; order++)
        any |= fits[order] = written_time_local(time, order, &local);
    if (!any)
        return;
    for (int order = ORDER_DMY; order < ORDER_COUNT; order++)
        evidence->fits[order] += fits[order];
    for (int i = 0; i < 3; i++) {
        if (!evidence->count || time->date[i] < evidence->least[i])
            evidence->least[i] = time->date[i];
        if (time->date[i] > evidence->most[i])
            evidence->most[i] = time->date[i];
    }
    evidence->matters |= time->date[0] != time->date[1];
    evidence->count++;
}

/* 25/03/01, 25/03/02 and 25/03/09 could be one day in each of three years, but hardly are. */
static bool year_may_lead(const struct order_evidence *evidence)
{
    return evidence->fits[ORDER_YMD] == evidence->count &&
           evidence->most[2] - evidence->least[2] > evidence->most[0] - evidence->least[0];
}

bool order_settle(const struct order_evidence *evidence, enum date_order *order,
                  struct problem *problem)
{
    bool day_first = evidence->fits[ORDER_DMY] == evidence->count;
    bool month_first = evidence->fits[ORDER_MDY] == evidence->count;
    if (*order && evidence->fits[*order] < evidence->count && (day_first || month_first))
        return problem_set(problem, PROBLEM_INVALID, "dates=%s does not fit this file, and %s does",
                           date_order_names[*order], day_first ? "dmy" : "mdy");
    if (*order)
        return true;
    if (year_may_lead(evidence))
        return problem_set(problem, PROBLEM_INVALID,
                           "The year cannot be told from the day in this file's dates. Say which "
                           "comes first with dates=ymd, dates=dmy or dates=mdy");
    if (day_first == month_first && (evidence->matters || !day_first))
        return problem_set(problem, PROBLEM_INVALID,
                           "%s. Say which comes first with dates=dmy or dates=mdy",
                           day_first ? "Day and month cannot be told apart in this file's dates"
                                     : "Some dates have the day first, and some the month");
    *order = day_first ? ORDER_DMY : ORDER_MDY;
    return true;
}

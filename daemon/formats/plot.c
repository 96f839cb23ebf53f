#include "daemon/formats/plot.h"

#include "daemon/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { WIDTH = 960, LEFT = 60, PLOT_WIDTH = 880, TOP = 70, PLOT_HEIGHT = 190, PANEL_HEIGHT = 260 };

struct range {
    double low, high;
};

struct panel {
    struct buffer *svg;
    int top;
    struct range x, y;
};

static double share_of(struct range range, double value)
{
    return fmin(1, fmax(0, (value - range.low) / (range.high - range.low)));
}

static double x_of(const struct panel *panel, double value)
{
    return LEFT + PLOT_WIDTH * share_of(panel->x, value);
}

static double y_of(const struct panel *panel, double value)
{
    return panel->top + PLOT_HEIGHT * (1 - share_of(panel->y, value));
}

static void begin_picture(struct buffer *svg, const char *title, int panels)
{
    buffer_printf(svg,
                  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' "
                  "font-family='sans-serif' font-size='12'>\n"
                  "<style>.grid{stroke:#ddd}.trace,.envelope{fill:none;stroke:#1f4e79;"
                  "stroke-linejoin:round}.envelope{stroke-width:2}.used{fill:#0072b2}"
                  ".refused{stroke:#d55e00;stroke-width:2}.result{stroke:#333;stroke-dasharray:4}"
                  "</style>\n<rect width='100%%' height='100%%' fill='#fff'/>\n"
                  "<text x='%d' y='28' font-size='15' font-weight='bold'>",
                  WIDTH, TOP + panels * PANEL_HEIGHT - 20, LEFT);
    for (; *title; title++) {
        if (*title == '<' || *title == '>' || *title == '&')
            buffer_printf(svg, "&#%d;", *title);
        else
            buffer_add(svg, title, 1);
    }
    buffer_add_text(svg, "</text>\n");
}

/* 1, 2 or 5 times a power of ten, giving at most `most` grid lines. */
static double grid_step(struct range range, int most)
{
    double least = (range.high - range.low) / most, power = pow(10, floor(log10(least)));
    return power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_axes(const struct panel *panel, const char *label, const char *x_label)
{
    int bottom = panel->top + PLOT_HEIGHT;
    double step = grid_step(panel->x, 14), first = ceil(panel->x.low / step);
    for (int i = 0; (first + i) * step <= panel->x.high; i++) {
        double value = (first + i) * step, x = x_of(panel, value);
        buffer_printf(panel->svg,
                      "<path class='grid' d='M%.1f %dV%d'/>"
                      "<text x='%.1f' y='%d' text-anchor='middle'>%g</text>\n",
                      x, panel->top, bottom, x, bottom + 15, value);
    }
    step = grid_step(panel->y, 7);
    first = ceil(panel->y.low / step);
    for (int i = 0; (first + i) * step <= panel->y.high; i++) {
        double value = (first + i) * step, y = y_of(panel, value);
        buffer_printf(panel->svg,
                      "<path class='grid' d='M%d %.1fh%d'/>"
                      "<text x='%d' y='%.1f' text-anchor='end'>%g</text>\n",
                      LEFT, y, PLOT_WIDTH, LEFT - 6, y + 4, value);
    }
    buffer_printf(panel->svg,
                  "<text x='%d' y='%d' font-weight='bold'>%s</text>"
                  "<text x='%d' y='%d' text-anchor='end'>%s</text>\n",
                  LEFT, panel->top - 8, label, LEFT + PLOT_WIDTH, bottom + 31, x_label);
}

static struct range range_of(const float *values, size_t count)
{
    struct range range = {values[0], values[0]};
    for (size_t i = 1; i < count; i++)
        range = (struct range){fmin(range.low, values[i]), fmax(range.high, values[i])};
    return range;
}

/* Never empty, and never so narrow for its size that grid lines could not be counted. */
static struct range with_margin(struct range range)
{
    double margin = 0.05 * (range.high - range.low) + 1e-6 * fabs(range.high) + 1e-6;
    return (struct range){range.low - margin, range.high + margin};
}

/* Each half pixel's lowest and highest value, so that the size is bounded and no spike is lost. */
static void draw_trace(const struct panel *panel, const struct trace_plot *plot,
                       const float *values)
{
    size_t stride = plot->count / PLOT_WIDTH / 2 + 1;
    buffer_add_text(panel->svg, "<polyline class='trace' points='");
    for (size_t i = 0; i < plot->count; i += stride) {
        struct range range =
            range_of(values + i, i + stride < plot->count ? stride : plot->count - i);
        double x = x_of(panel, (double)i / plot->rate);
        buffer_printf(panel->svg, "%.1f,%.1f %.1f,%.1f ", x, y_of(panel, range.low), x,
                      y_of(panel, range.high));
    }
    buffer_add_text(panel->svg, "'/>\n");
}

static struct panel draw_samples(struct buffer *svg, const struct trace_plot *plot)
{
    struct panel panel = {svg,
                          TOP,
                          {0, (double)plot->count / plot->rate},
                          with_margin(range_of(plot->samples, plot->count))};
    draw_axes(&panel, plot->label, "seconds");
    draw_trace(&panel, plot, plot->samples);
    return panel;
}

static void draw_beat(const struct panel *panel, double at, const struct nibp_beat *beat)
{
    double x = x_of(panel, at), y = y_of(panel, beat->height);
    if (beat->verdict == NIBP_BEAT_USED)
        buffer_printf(panel->svg, "<circle class='used' cx='%.1f' cy='%.1f' r='3'/>\n", x, y);
    else
        buffer_printf(
            panel->svg,
            "<path class='refused' d='M%.1f %.1fl8 8m0-8l-8 8'><title>%s</title></path>\n", x - 4,
            y - 4, nibp_verdict_name(beat->verdict));
}

static void draw_pulses(const struct panel *panel, const struct trace_plot *plot,
                        const struct nibp *nibp)
{
    float *pulses = memory_new(plot->count * sizeof *pulses);
    nibp_ramp(plot->samples, plot->count, (float)plot->rate, pulses);
    for (size_t i = 0; i < plot->count; i++)
        pulses[i] = plot->samples[i] - pulses[i];
    draw_axes(panel, "Pulses, mmHg, and each beat's height: ● used, × refused", "seconds");
    draw_trace(panel, plot, pulses);
    free(pulses);
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(nibp, i, &beat); i++)
        draw_beat(panel, beat.seconds, &beat);
}

static void draw_pressure(const struct panel *panel, const char *name, int mmhg, int row)
{
    double x = x_of(panel, mmhg);
    buffer_printf(panel->svg,
                  "<path class='result' d='M%.1f %dv%d'/><text x='%.1f' y='%d'>%s %d</text>\n", x,
                  panel->top, PLOT_HEIGHT, x + 4, panel->top + 14 * row, name, mmhg);
}

static void draw_envelope(const struct panel *panel, const struct nibp *nibp,
                          const struct nibp_result *result)
{
    draw_axes(panel, "Envelope: pulse height, mmHg", "cuff pressure, mmHg");
    buffer_add_text(panel->svg, "<polyline class='envelope' points='");
    struct nibp_point point;
    for (size_t i = 0; nibp_envelope_point(nibp, i, &point); i++)
        buffer_printf(panel->svg, "%.1f,%.1f ", x_of(panel, point.pressure),
                      y_of(panel, point.height));
    buffer_add_text(panel->svg, "'/>\n");
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(nibp, i, &beat); i++)
        draw_beat(panel, beat.pressure, &beat);
    if (result->error != NIBP_OK)
        return;
    draw_pressure(panel, "dia", result->dia, 1);
    draw_pressure(panel, "MAP", result->map, 2);
    draw_pressure(panel, "sys", result->sys, 1);
}

void trace_plot_strip(struct buffer *svg, const struct trace_plot *plot)
{
    begin_picture(svg, plot->title, 1);
    draw_samples(svg, plot);
    buffer_add_text(svg, "</svg>\n");
}

void trace_plot_cuff(struct buffer *svg, const struct trace_plot *plot, const struct nibp *nibp,
                     const struct nibp_result *result)
{
    /* Scaled to the used beats: the pump and any movement may run off the panel. */
    double tallest = 0.5;
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(nibp, i, &beat); i++)
        if (beat.verdict == NIBP_BEAT_USED)
            tallest = fmax(tallest, beat.height);

    begin_picture(svg, plot->title, 3);
    struct panel first = draw_samples(svg, plot);
    draw_pulses(&(struct panel){svg, TOP + PANEL_HEIGHT, first.x, {-0.8 * tallest, 1.3 * tallest}},
                plot, nibp);
    draw_envelope(&(struct panel){svg, TOP + 2 * PANEL_HEIGHT, first.y, {0, 1.3 * tallest}}, nibp,
                  result);
    buffer_add_text(svg, "</svg>\n");
}

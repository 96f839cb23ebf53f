#include "proto/text/recording/lines.h"

#include <string.h>

static bool comment_take(struct span *line)
{
    return span_take(line, "#") || span_take(line, "//") || span_take(line, "%");
}

static bool is_blank(struct span line)
{
    for (size_t i = 0; i < line.size; i++)
        if (!strchr(" \t,;|\"", line.start[i]))
            return false;
    return true;
}

bool lines_next(struct lines *lines, struct span *line, bool *is_comment)
{
    while (lines->rest.start) {
        *line = span_split(&lines->rest, '\n');
        lines->number++;
        struct span trimmed = span_trim(*line);
        *is_comment = comment_take(&trimmed);
        if (*is_comment)
            *line = trimmed;
        if (!is_blank(trimmed))
            return true;
    }
    return false;
}

bool lines_next_row(struct lines *lines, struct span *line)
{
    for (bool is_comment; lines_next(lines, line, &is_comment);)
        if (!is_comment)
            return true;
    return false;
}

static struct span cell_unquote(struct span cell)
{
    cell = span_trim(cell);
    if (cell.size >= 2 && (*cell.start == '"' || *cell.start == '\'') &&
        cell.start[cell.size - 1] == *cell.start)
        return span_trim((struct span){cell.start + 1, cell.size - 2});
    return cell;
}

void cells_split(struct cells *cells, struct span line, char separator)
{
    bool quoted = false;
    int count = 0;
    cells->count = 0;
    for (size_t from = 0, i = 0; i <= line.size && count < CELLS_MAX; i++) {
        if (i < line.size) {
            char c = line.start[i];
            quoted ^= c == '"';
            if (quoted || (c != separator && !(separator == ' ' && c == '\t')))
                continue;
        }
        struct span cell = cell_unquote((struct span){line.start + from, i - from});
        from = i + 1;
        if (cell.size > 0 || separator != ' ')
            cells->cell[count++] = cell;
        if (cell.size > 0)
            cells->count = count;
    }
}

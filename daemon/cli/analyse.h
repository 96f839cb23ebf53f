/* `cuffd analyse`: the result of one recording. */
#pragma once

#define ANALYSE_USAGE \
    "FILE [OPTIONS]\n" \
    "  --json            print the result for programs\n" \
    "  --plot FILE.svg   draw the trace, its beats and its envelope\n" \
    "  --rate HZ         the sampling rate of a file with no times, 25 to 1000\n" \
    "  --signal S        cuff (the default), ecg or ppg, where no header says\n" \
    "  --method M        ratio (the default), slope, count or threshold\n" \
    "  --sys-ratio R     the ratio method's systolic fraction, 0.2 to 0.9\n" \
    "  --dia-ratio R     and its diastolic fraction\n" \
    "  --neonate         accept a neonate's weaker pulses and lower pressures"

/* argv[0] is "analyse". Returns 0 with a result, 1 with a refusal or a file that cannot be read or
 * written, and 2 for a wrong command line. */
int analyse_main(int argc, char **argv);

/* A simulated ward around the real station and store. The world knows the truth: who wore which
 * cuff, and what was measured when. The station knows only what it is told.
 *
 * The world does nothing that no station could see through. docs/safety.md lists those things, and
 * each is marked "Beyond any station" where the world holds back from it. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/station/station.h"
#include "tests/simulation/script.h"

enum { PEOPLE = 4, CUFFS = 4, COPIES_MOST = 8, PAYLOAD_SIZE = 256, QUEUE_MOST = 4096 };

/* What an alarm showed when a nurse acknowledged it as high. */
struct acknowledgement {
    int64_t time;
    int values[VITAL_COUNT];
};

struct person {
    char name[32], mrn[8];
    enum profile profile;
    int64_t patient; /* their id at the station, once they have been admitted */
    bool admitted;
    int64_t stay_start;
    struct acknowledgement acknowledged[CONDITION_COUNT];
};

enum cuff_kind {
    KIND_QUEUEING, /* id, time and receipts */
    KIND_AGEING,   /* id, age_ms and receipts */
    KIND_TIMED,    /* a time alone, and several users */
    KIND_BARE,     /* values alone */
    KIND_COUNT
};

struct sim_cuff {
    char device[16];
    enum cuff_kind kind;
    bool offline;

    struct person *wearer;   /* or NULL */
    struct person *recorded; /* whom the station has been told that it is on */
    int64_t moved;           /* when its wearer put it on */
    bool user_known;         /* the station has charted a reading of this wearer's */

    int64_t skew, stuck_at; /* its clock, which runs unless `stuck` */
    bool stuck;
    struct measurement *last; /* that was sent in a readable form */
};

enum spoiling { SPOILT_NOTHING, SPOILT_VALUE, SPOILT_FIELD, SPOILT_TIME, SPOILT_WHOLE };

struct measurement {
    int number;
    struct sim_cuff *cuff; /* NULL where a nurse entered it */
    struct person *person; /* NULL for someone who is no patient */
    int64_t time, stamp;   /* truly, and by the cuff's clock */
    int values[VITAL_COUNT];
    int user;
    bool scanned, clock_unusable;
    enum spoiling spoiling;
    enum vital spoilt_vital;
    uint64_t choice;

    bool published, receipted;
    int deliveries;
    struct copy {
        int64_t id, patient;
    } copies[COPIES_MOST];
    int copy_count;
    int stored[VITAL_COUNT]; /* as the station has them, with what it derives */
    bool unheard;            /* its alarm waits on a move that is not recorded yet */
};

/* One in the broker's queue: a reading, a status, or with no cuff the station's own marker. */
struct message {
    struct sim_cuff *cuff;
    struct measurement *measurement;
    int64_t sent;
    bool shadowed;
    char payload[PAYLOAD_SIZE];
};

struct world {
    int64_t now, station_skew; /* the true time, and how far the station's is from it */
    uint64_t choice;           /* of the event in hand */
    struct person people[PEOPLE];
    struct sim_cuff cuffs[CUFFS];
    struct measurement measurements[SCRIPT_EVENTS];
    int measurement_count;

    struct message queue[QUEUE_MOST];
    int queued;
    bool broker_stalled;

    const char *database;
    struct buffer empty_database;
    const struct station_settings *settings;
    struct moment moment;
    struct clock clock;
    struct station *station, *shadow; /* each NULL while it does not run */

    struct buffer *story; /* NULL unless it is wanted */
    char broken[256];     /* the first promise to be broken, or "" */
};

/* world.c. Runs a script on a new database, and returns whether the promises held. */
bool world_run(struct world *world, const struct script *script);
void world_tell(struct world *world, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool world_move_is_unrecorded(const struct sim_cuff *cuff);

/* Each of these makes one event happen, if it can. */
typedef void event_handler(struct world *world, struct sim_cuff *cuff, struct person *person);

/* cuffs.c */
event_handler cuff_measure, cuff_status, cuff_link, cuff_repeat, cuff_clock;
void values_choose(struct world *world, const struct person *person, int values[VITAL_COUNT]);
void cuff_send_queue(struct world *world, struct sim_cuff *cuff);

/* nurses.c */
event_handler nurse_admit, nurse_mistype, nurse_discharge, nurse_move, nurse_move_unrecorded,
    nurse_record_move, nurse_take_off, nurse_enter, nurse_acknowledge, nurse_pause, nurse_review,
    nurse_choose_quiet, nurse_accept_limits, nurse_stop_close_watch;

/* machines.c */
event_handler time_wait, broker_stall, broker_drip, station_crash, disk_fail, machines_recover,
    station_clock_step;
void machines_start(struct world *world);
void machines_stop(struct world *world);
void time_pass(struct world *world, int64_t duration);
struct message *broker_publish(struct world *world, struct sim_cuff *cuff);

/* Hands the station whatever can reach it. */
void broker_deliver(struct world *world);
bool broker_is_flowing(const struct world *world);

/* Begins a nurse's transaction, unless the station is stopped or cannot write. */
bool request_begin(struct world *world);

/* Commits it if it was `granted`, and returns whether it was stored. */
bool request_end(struct world *world, bool granted);

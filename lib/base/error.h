/* Failures and remarks. The library neither prints nor exits: it reports through an sp_error. */
#ifndef SP_BASE_ERROR_H
#define SP_BASE_ERROR_H

#define SP_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef enum {
    SP_OK,
    SP_ENOMEM,    /* out of memory, or past a size limit */
    SP_EIO,       /* a file could not be read or written */
    SP_EINPUT,    /* the input is wrong, or lacks something */
    SP_ESINGULAR, /* the matrix is not positive definite */
    SP_ESTALLED   /* an iteration did not converge */
} sp_status;

typedef enum {
    SP_WARNING, /* the answer may not be what the user expects; silenced by -q */
    SP_NOTICE,  /* the user should know what was done; silenced by -q */
    SP_DETAIL   /* shown under -v */
} sp_remark;

/* Start from { 0 }. The first failure sticks, so several steps may be tried before one test of
 * `status`. Failing is safe from several threads at once. */
typedef struct {
    sp_status status;
    char message[1024];
    void (*listen)(void *listener, sp_remark kind, const char *text);  /* may be NULL */
    void (*progress)(void *listener, const char *stage, double share); /* likewise */
    void *listener;
} sp_error;

/* Record a failure unless one is recorded already. Returns the recorded status, never SP_OK. */
sp_status sp_fail(sp_error *err, sp_status status, const char *format, ...) SP_PRINTF(3);

/* Forget a failure that the caller has recovered from. */
void sp_error_clear(sp_error *err);

/* Pass one line to the listener. */
void sp_say(const sp_error *err, sp_remark kind, const char *format, ...) SP_PRINTF(3);

/* Tell the listener what share of a stage is done, or -1 as one begins that is long and cannot
 * tell. Any thread may call this, and only the first is heard. */
void sp_progress(const sp_error *err, const char *stage, double share);

#endif

#include "base/error.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

sp_status sp_fail(sp_error *err, sp_status status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
#pragma omp critical(sp_error)
    {
        if (err->status == SP_OK) {
            vsnprintf(err->message, sizeof err->message, format, arguments);
            err->status = status;
        }
        status = err->status;
    }
    va_end(arguments);
    return status;
}

void sp_error_clear(sp_error *err)
{
    err->status = SP_OK;
    err->message[0] = '\0';
}

void sp_say(const sp_error *err, sp_remark kind, const char *format, ...)
{
    char text[sizeof err->message];
    va_list arguments;

    if (!err->listen)
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    err->listen(err->listener, kind, text);
}

void sp_progress(const sp_error *err, const char *stage, double share)
{
    if (err->progress && omp_get_thread_num() == 0)
        err->progress(err->listener, stage, share);
}

/* The little that the library needs of the system's threads and clocks. */
#ifndef LIB_BASE_THREADS_H
#define LIB_BASE_THREADS_H

#include <stdbool.h>
#include <stdint.h>

/* On Windows each of these is one pointer, which spares every includer <windows.h>. */
#ifdef _WIN32
typedef void *system_thread, *system_lock, *system_signal;
#else
#include <pthread.h>
typedef pthread_t system_thread;
typedef pthread_mutex_t system_lock;
typedef pthread_cond_t system_signal;
#endif

/* It must stay where it is until it has been joined. */
typedef struct thread {
    void (*run)(void *context);
    void *context;
    system_thread handle;
} thread;

bool thread_start(thread *self, void (*run)(void *context), void *context);
void thread_join(thread *self);

/* One round of waiting for another thread without sleeping. `*rounds` starts at 0. After a while it
 * lets other threads run, in case the awaited one needs this core. */
void thread_spin(uint32_t *rounds);

/* A lock, with a signal to sleep on. */
typedef struct monitor {
    system_lock lock;
    system_signal signal;
} monitor;

bool monitor_init(monitor *self);
void monitor_free(monitor *self);
void monitor_enter(monitor *self);
void monitor_leave(monitor *self);
void monitor_wait(monitor *self);
void monitor_wake_all(monitor *self);

/* Differs in a forked child, which has none of its parent's other threads. */
uint64_t process_id(void);

/* How many cores this process may use. */
uint32_t usable_cores(void);

/* A clock that never runs backwards. */
uint64_t real_nanoseconds(void);

#endif

/* Four threads under SCHED_FIFO on one CPU, as something to record. It needs root.
 *
 *   cc -O2 -pthread -o robot robot.c && ./robot SECONDS [FACTOR ON ALL WORK]
 *
 * sense waits for a device in mid-job, and then signals fuse. At its end the program prints how
 * many jobs of each periodic thread ended after their next release.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define SECOND 1000000000LL
#define MICROSECOND 1000LL

struct loop {
  const char *name;
  int priority;
  long long period, usual, rare; /* in microseconds; one job in 25 takes the rare time */
  long long jobs, late;
  unsigned seed;
};

enum { STEER, SENSE, FUSE, PLAN, LOOPS };
static struct loop loops[LOOPS] = {
    {"steer", 80, 5000, 300, 600},
    {"sense", 70, 10000, 400, 800},
    {"fuse", 65, 0, 900, 1800},
    {"plan", 60, 20000, 1500, 12500},
};
static long long first_release, end;
static double factor = 1;
static sem_t sensed;

static long long read_clock(clockid_t id) {
  struct timespec time;
  clock_gettime(id, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

static void work(struct loop *loop) {
  long long mean = rand_r(&loop->seed) % 25 == 0 ? loop->rare : loop->usual;
  long long needed = factor * mean * (750 + rand_r(&loop->seed) % 501);
  for (long long done = read_clock(CLOCK_THREAD_CPUTIME_ID) + needed;
       read_clock(CLOCK_THREAD_CPUTIME_ID) < done;) {
  }
}

static void *repeat(void *argument) {
  struct loop *loop = argument;
  struct sched_param fifo = {.sched_priority = loop->priority};
  loop->seed = first_release + loop->priority;
  pthread_setname_np(pthread_self(), loop->name);
  if (sched_setscheduler(0, SCHED_FIFO, &fifo) != 0) {
    perror("SCHED_FIFO");
    exit(1);
  }
  while (loop == &loops[FUSE] && sem_wait(&sensed) == 0) {
    work(loop);
  }
  for (long long release = first_release; release < end; release += loop->period * MICROSECOND) {
    struct timespec due = {release / SECOND, release % SECOND};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    work(loop);
    if (loop == &loops[SENSE]) {
      usleep(1000 + rand_r(&loop->seed) % 1000); /* the device */
      work(loop);
      sem_post(&sensed);
    }
    loop->jobs++;
    loop->late += read_clock(CLOCK_MONOTONIC) > release + loop->period * MICROSECOND;
  }
  return NULL;
}

int main(int count, char **arguments) {
  pthread_t threads[LOOPS];
  cpu_set_t cpu;
  CPU_ZERO(&cpu);
  CPU_SET(sched_getcpu(), &cpu);
  sched_setaffinity(0, sizeof cpu, &cpu);
  sem_init(&sensed, 0, 0);
  factor = count > 2 ? atof(arguments[2]) : 1;
  first_release = read_clock(CLOCK_MONOTONIC) + SECOND / 4;
  end = first_release + (count > 1 ? atoi(arguments[1]) : 5) * SECOND;
  for (int i = 0; i < LOOPS; i++) {
    pthread_create(&threads[i], NULL, repeat, &loops[i]);
  }
  for (int i = 0; i < LOOPS; i++) {
    if (i != FUSE) {
      pthread_join(threads[i], NULL);
      printf("%s: %lld of %lld jobs were late\n", loops[i].name, loops[i].late, loops[i].jobs);
    }
  }
  return 0;
}

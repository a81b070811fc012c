/* A JACK client for the soak test. For each rise from silence on a port that it is given, it prints
 * the port's place among them, the server's frame, and when that sample leaves the server, in
 * milliseconds of CLOCK_MONOTONIC: the time of the cycle that carries it, its place in that cycle,
 * and one period for playback. It prints "pause" when a thread that only sleeps, on one of the
 * cores, wakes more than 10 ms late, and "xrun" when the server reports one. A second client plays
 * five pulses a second on "pulses:out", to stand for a microphone. */
#define _GNU_SOURCE
#include <jack/jack.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define MOST_PORTS 8

static jack_client_t *client, *source;
static jack_port_t *ports[MOST_PORTS], *pulses;
static float last[MOST_PORTS];
static int count;
static double rate;

static double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void *watch(void *core) {
  cpu_set_t only;
  CPU_ZERO(&only);
  CPU_SET((long)core, &only);
  sched_setaffinity(0, sizeof only, &only);
  for (;;) {
    double due = now_ms() + 2;
    usleep(2000);
    if (now_ms() - due > 10) puts("pause");
  }
  return NULL;
}

static int hear(jack_nframes_t frames, void *unused) {
  (void)unused;
  double now = now_ms();
  for (int p = 0; p < count; p++) {
    const float *samples = jack_port_get_buffer(ports[p], frames);
    for (jack_nframes_t i = 0; i < frames; i++) {
      if (last[p] == 0 && samples[i] > 0) {
        printf("%d %u %.3f\n", p, jack_last_frame_time(client) + i, now + (i + frames) * 1e3 / rate);
      }
      last[p] = samples[i];
    }
  }
  return 0;
}

static int pulse(jack_nframes_t frames, void *unused) {
  (void)unused;
  float *samples = jack_port_get_buffer(pulses, frames);
  jack_nframes_t first = jack_last_frame_time(source);
  for (jack_nframes_t i = 0; i < frames; i++) {
    samples[i] = (first + i) % (jack_nframes_t)(rate / 5) < 32 ? 0.25f : 0;
  }
  return 0;
}

static int xrun(void *unused) {
  (void)unused;
  puts("xrun");
  return 0;
}

int main(int argc, char **argv) {
  client = jack_client_open("edges", JackNoStartServer, NULL);
  source = jack_client_open("pulses", JackNoStartServer, NULL);
  count = argc - 1;
  if (count > MOST_PORTS || !client || !source) return 1;
  setvbuf(stdout, NULL, _IOLBF, 0);
  rate = jack_get_sample_rate(client);
  for (int p = 0; p < count; p++) {
    char name[] = {'1' + p, 0};
    ports[p] = jack_port_register(client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  }
  pulses = jack_port_register(source, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  jack_set_process_callback(client, hear, NULL);
  jack_set_xrun_callback(client, xrun, NULL);
  jack_set_process_callback(source, pulse, NULL);
  if (jack_activate(client) || jack_activate(source)) return 1;
  for (int p = 0; p < count; p++) {
    if (jack_connect(client, argv[p + 1], jack_port_name(ports[p]))) return 1;
  }
  pthread_t thread;
  for (long core = 0; core < sysconf(_SC_NPROCESSORS_ONLN); core++) {
    pthread_create(&thread, NULL, watch, (void *)core);
  }
  pause();
}

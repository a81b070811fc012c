/* A JACK client that presses Go, by MIDI and by OSC in turn, each at the start of a cycle. For each
 * it prints "midi" or "osc", and the frames until sound rises on Periphon's first output.
 * Arguments: the OSC port on loopback, and how many times to press. */
#include <arpa/inet.h>
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static jack_client_t *button, *ear;
static jack_port_t *keys, *sound;
static int osc;
static volatile int wanted, pressed;
static volatile jack_nframes_t sent, took;

static int press(jack_nframes_t frames, void *unused) {
  static const unsigned char note[] = {0x90, 60, 127};
  static const char go[] = "/cue/go\0,\0\0";
  (void)unused;
  void *buffer = jack_port_get_buffer(keys, frames);
  jack_midi_clear_buffer(buffer);
  if (pressed == wanted) return 0;
  sent = jack_last_frame_time(button);
  if (++pressed % 2) jack_midi_event_write(buffer, 0, note, sizeof note);
  else send(osc, go, sizeof go, MSG_DONTWAIT);
  return 0;
}

/* A client of its own, or the graph would be a loop, and one of its links a cycle late. */
static int hear(jack_nframes_t frames, void *unused) {
  (void)unused;
  const float *samples = jack_port_get_buffer(sound, frames);
  for (jack_nframes_t i = 0; i < frames && !took && pressed == wanted; i++) {
    if (samples[i] > 0) took = jack_last_frame_time(ear) + i - sent;
  }
  return 0;
}

int main(int argc, char **argv) {
  button = jack_client_open("button", JackNoStartServer, NULL);
  ear = jack_client_open("ear", JackNoStartServer, NULL);
  if (argc != 3 || !button || !ear) return 1;
  struct sockaddr_in to = {AF_INET, htons(atoi(argv[1])), {htonl(INADDR_LOOPBACK)}, {0}};
  osc = socket(AF_INET, SOCK_DGRAM, 0);
  keys = jack_port_register(button, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
  sound = jack_port_register(ear, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(button, press, NULL);
  jack_set_process_callback(ear, hear, NULL);
  if (connect(osc, (struct sockaddr *)&to, sizeof to) || jack_activate(button) ||
      jack_activate(ear) || jack_connect(button, "button:out", "periphon:midi_in") ||
      jack_connect(ear, "periphon:out_1", "ear:in")) {
    return 1;
  }
  sleep(1);
  for (int count = atoi(argv[2]); count > 0; count--) {
    wanted++;
    took = 0;
    usleep(250000);
    if (took) printf("%s %u\n", wanted % 2 ? "midi" : "osc", took);
  }
  return jack_client_close(ear) || jack_client_close(button);
}

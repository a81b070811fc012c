/* The soak's yardstick: the least that a JACK client can do. A datagram on the loopback port that it
 * is given switches a constant on "gate": on if its last four bytes are zero, as they are in an OSC
 * message that unmutes. "thru" repeats "in". It prints "dropout" for each cycle that it missed or
 * finished late, which is how Periphon's driver counts its own. */
#include <arpa/inet.h>
#include <jack/jack.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jack_client_t *client;
static jack_port_t *gate, *in, *thru;
static atomic_int on;
static jack_nframes_t due;

static int process(jack_nframes_t frames, void *unused) {
  (void)unused;
  jack_nframes_t began = jack_last_frame_time(client);
  float level = on ? 0.25f : 0, *samples = jack_port_get_buffer(gate, frames);
  for (jack_nframes_t i = 0; i < frames; i++) samples[i] = level;
  memcpy(jack_port_get_buffer(thru, frames), jack_port_get_buffer(in, frames), frames * sizeof(float));
  if ((due && began != due) || jack_last_frame_time(client) != began) puts("dropout");
  due = began + frames;
  return 0;
}

int main(int argc, char **argv) {
  client = jack_client_open("plain", JackNoStartServer, NULL);
  if (argc != 2 || !client) return 1;
  setvbuf(stdout, NULL, _IOLBF, 0);
  struct sockaddr_in address = {AF_INET, htons(atoi(argv[1])), {htonl(INADDR_LOOPBACK)}, {0}};
  int udp = socket(AF_INET, SOCK_DGRAM, 0);
  if (bind(udp, (struct sockaddr *)&address, sizeof address)) return 1;
  gate = jack_port_register(client, "gate", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  thru = jack_port_register(client, "thru", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  in = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(client, process, NULL);
  if (jack_activate(client)) return 1;
  for (char packet[256];;) {
    ssize_t length = recv(udp, packet, sizeof packet, 0);
    if (length >= 4) on = memcmp(packet + length - 4, "\0\0\0\0", 4) == 0;
  }
}

// Puts libltc on the command line, as a reader and a writer that Periphon's authors did not write.
//   ltc-tool write <sample rate> <fps> <h> <m> <s> <f> <frames>   float32 samples to stdout
//   ltc-tool read <sample rate> <fps>                             a line for each frame of stdin
#include <ltc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_ltc(double rate, double fps, char **numbers) {
  LTCEncoder *encoder = ltc_encoder_create(rate, fps, fps == 25 ? LTC_TV_625_50 : LTC_TV_525_60, 0);
  SMPTETimecode time = {"+0000", 0, 1, 1, atoi(numbers[0]), atoi(numbers[1]), atoi(numbers[2]),
                        atoi(numbers[3])};
  ltc_encoder_set_timecode(encoder, &time);
  ltc_encoder_set_user_bits(encoder, 0xfedcba98);
  for (int left = atoi(numbers[4]); left > 0; left--) {
    ltcsnd_sample_t *bytes;
    ltc_encoder_encode_frame(encoder);
    int count = ltc_encoder_get_bufferptr(encoder, &bytes, 1);
    for (int i = 0; i < count; i++) {
      float sample = (bytes[i] - 128) / 128.0f;
      fwrite(&sample, sizeof sample, 1, stdout);
    }
    ltc_encoder_inc_timecode(encoder);
  }
}

static void read_ltc(double rate, double fps) {
  LTCDecoder *decoder = ltc_decoder_create(rate / fps, 32);
  float samples[256];
  LTCFrameExt frame;
  SMPTETimecode time;
  size_t count;
  for (ltc_off_t at = 0; (count = fread(samples, sizeof *samples, 256, stdin)) > 0; at += count) {
    ltc_decoder_write_float(decoder, samples, count, at);
    while (ltc_decoder_read(decoder, &frame)) {
      ltc_frame_to_time(&time, &frame.ltc, 0);
      printf("%02d:%02d:%02d%c%02d %lld\n", time.hours, time.mins, time.secs,
             frame.ltc.dfbit ? ';' : ':', time.frame, frame.off_start);
    }
  }
}

int main(int argc, char **argv) {
  if (argc == 9 && strcmp(argv[1], "write") == 0) write_ltc(atof(argv[2]), atof(argv[3]), argv + 4);
  else if (argc == 4) read_ltc(atof(argv[2]), atof(argv[3]));
  else return 2;
  return 0;
}

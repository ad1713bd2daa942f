// The entry of a Sound tab. A frame is a block of samples, one a pixel, and its time is in 32 bits as on the site.
#ifdef STARFX_SOUND_BY_TIME
vec2 mainSound(float time);
vec2 starfx_sound(int index, float time) { return mainSound(time); }
#else
vec2 mainSound(int index, float time);
vec2 starfx_sound(int index, float time) { return mainSound(index, time); }
#endif

int iSampleOffset = starfx_fx.frame * int(starfx_fx.resolution.x * starfx_fx.resolution.y);
float iTimeOffset = float(iSampleOffset) / 44100.;

vec4 starfx_shade(vec2 pixel) {
  int index = int(pixel.y) * int(starfx_fx.resolution.x) + int(pixel.x);
  return vec4(starfx_sound(iSampleOffset + index, iTimeOffset + float(index) / 44100.), 0, 1);
}

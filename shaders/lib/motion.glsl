// Steady motion that can close a loop. Pass integral.NAME and per_loop.NAME of a rate.
#ifndef STARFX_MOTION
#define STARFX_MOTION

const float tau = 6.28318530718;

float loop_angle() { return tau * fx.time / fx.loop; }

// The distance gone. In a loop it swings to and fro instead, as fast at its fastest.
float swing(float gone, float each_loop) { return fx.loop > 0. ? each_loop / tau * sin(loop_angle()) : gone; }

// The displacement. In a loop it goes round a circle instead, at the same speed.
vec3 circuit(vec3 gone, vec3 each_loop) {
  if (fx.loop == 0.) return gone;
  vec3 sideways =
      each_loop.xy == vec2(0) ? each_loop.zxy : length(each_loop) * normalize(vec3(-each_loop.y, each_loop.x, 0));
  return (each_loop * sin(loop_angle()) + sideways * (1. - cos(loop_angle()))) / tau;
}

// Anticlockwise, in radians.
vec2 turned(vec2 v, float angle) { return cos(angle) * v + sin(angle) * vec2(-v.y, v.x); }

#endif

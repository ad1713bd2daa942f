// Integer hashes: unlike a sine hash, they are the same on every driver.
#ifndef STARFX_RANDOM
#define STARFX_RANDOM

// The multipliers and shifts are Chris Wellons's "lowbias32".
uint hash(uint x) {
  x = (x ^ (x >> 16)) * 0x7feb352du;
  x = (x ^ (x >> 15)) * 0x846ca68bu;
  return x ^ (x >> 16);
}
uint hash(uint a, uint b) { return hash(hash(a + 0x9e3779b9u) + b); }
uint hash(uint a, uint b, uint c) { return hash(hash(a, b) + c); }

// The next number of a stream that a hash began, from 0 up to but not including 1.
float random(inout uint state) {
  state = hash(state + 0x9e3779b9u);
  return float(state >> 8) / 16777216.;
}

// Where `index` goes in a shuffle of 0 to count - 1. Each step permutes the next power of two,
// and steps repeat until one lands in range.
uint shuffle(uint index, uint count, uint key) {
  uint bits = 1u;
  while (1u << bits < count) bits++;
  uint mask = (1u << bits) - 1u;
  do {
    for (uint turn = 0u; turn < 3u; turn++) {
      index = (index * 0x2c9277b5u + hash(key, turn)) & mask;
      index ^= index >> (bits + 1u) / 2u;
    }
  } while (index >= count);
  return index;
}

#endif

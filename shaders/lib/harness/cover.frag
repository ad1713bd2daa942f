// Runs a pass's shade() over its whole target.
out vec4 starfx_color;
vec4 starfx_shade(vec2 pixel);

void main() { starfx_color = starfx_shade(gl_FragCoord.xy + starfx_tile.origin + starfx_tile.shift); }

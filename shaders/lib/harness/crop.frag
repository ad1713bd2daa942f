// Copies one tile of a whole picture.
uniform ivec4 starfx_words[1];
uniform sampler2D source;
out vec4 color;

void main() { color = texelFetch(source, ivec2(gl_FragCoord.xy) + starfx_words[0].xy, 0); }

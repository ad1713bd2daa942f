// Three crossing waves, turned a quarter so that the flow swirls and never drains.
vec2 a = vec2(1.1, .3), b = vec2(-.5, 1.3), c = vec2(1.2, -1.7);
vec2 slope = a * cos(dot(a, p) + .4) + b * cos(dot(b, p) + 2.) * .8 + c * cos(dot(c, p) + 1.) * .35;
v = .55 * vec2(slope.y, -slope.x) + vec2(.12, 0);

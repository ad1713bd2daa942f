check starfield missing.frag

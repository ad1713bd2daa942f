render project/sandbox.frag --size 32x18 --samples 4096 --frames 0..5 -o unfinished/slow/a.mp4

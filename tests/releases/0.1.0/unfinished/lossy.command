render --preset warp --size 32x18 --seconds 12 --crf 35 --audio project/tone.flac -o unfinished/lossy/a.mp4

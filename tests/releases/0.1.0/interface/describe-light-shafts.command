describe light-shafts

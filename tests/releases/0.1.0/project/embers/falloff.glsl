result = level * level;

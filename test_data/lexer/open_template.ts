a = `open ${b} c

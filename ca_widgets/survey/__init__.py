"""Records, one for each case: their variables, roles, recoding, ticks, weights and counting."""

"""What a run needs besides its problem: a clock, counters, random numbers and threads."""

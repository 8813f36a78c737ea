"""Programs for the environment of requirements.txt. The benchmarks start them; they import nothing of submod."""

"""How any operation becomes a commit: jobs, runs, what outdates them, and their outcome."""

from hypothesis import settings

# The same examples on every run, and no clock: speed is for the benchmarks.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

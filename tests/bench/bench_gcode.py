"""Blocks a second through the writer and the reader, on arcs of which no two are alike."""

import math
import time

from tests.bench.harness import Result
from tests.support.posting import arc, operation, read, write

BLOCKS = 100_000


def spiral(count):
    """Arcs of a third of a radian, each a little larger than the last."""
    steps, x, y = [], 20.0, 0.0
    for index in range(count):
        angle, radius = index / 3, 20 + index / 5000
        centre = x - radius * math.cos(angle), y - radius * math.sin(angle)
        steps.append(arc(centre, radius, angle + 1 / 3))
        x, y = steps[-1][:2]
    return operation(*steps, start=(20, 0))


def run():
    operations = [spiral(BLOCKS)]
    start = time.process_time()
    text = write(operations).text
    written = time.process_time()
    read(text)
    done = time.process_time()
    yield Result("Writer, 100,000 different arcs", BLOCKS / (written - start), "blocks/s", at_least=20_000)
    yield Result("Reader, 100,000 different arcs", BLOCKS / (done - written), "blocks/s", at_least=50_000)

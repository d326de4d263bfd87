"""``Canvas.frames`` on a clock that only sleeps and work move. Prints when each frame is shown."""

import sys

from wire import Wire


class Time:
    now_ns = 365 * 86400 * 10**9

    def monotonic_ns(self):
        return self.now_ns

    def sleep(self, seconds):
        self.now_ns += round(seconds * 1000) * 10**6  # whole milliseconds, as on a board


class Collector:
    count = 0

    def collect(self):
        self.count += 1
        time.sleep(0.006)


from ledchain import LC8822  # noqa: E402
from ledchain_canvas import Canvas  # noqa: E402

time, collector = Time(), Collector()
sys.modules["ledchain_canvas._canvas"].time = sys.modules["ledchain_canvas._clock"].time = time
sys.modules["ledchain_canvas._canvas"].gc = collector
shown_ms = []
canvas = Canvas(LC8822(Wire(lambda data: shown_ms.append(time.now_ns // 10**6)), 1))


def run(name, per_second, work_ms, **options):
    shown_ms[:], collector.count = [], 0
    for frame in canvas.frames(per_second, **options):
        if frame == len(work_ms):
            break
        time.sleep(work_ms[frame] / 1000)
    print(name, [after - before for before, after in zip(shown_ms, shown_ms[1:])])
    return collector.count


print(run("uneven work", 40, [300, 1, 15, 0, 9]))
print(run("a late frame", 40, [1, 1, 60, 1, 1]))
print(run("no time to collect", 40, [23] * 5))
run("sixty", 60, [2] * 7)
run("a tenth of a second", 40, [300] + [1] * 9, seconds=0.1)
run("slow frames", 40, [50] * 9, seconds=0.19)
last_ms = shown_ms[-1]
run("the next loop", 40, [1])
print(shown_ms[0] - last_ms)

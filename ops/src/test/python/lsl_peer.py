"""Outlets and inlets on the real liblsl, through ctypes. It shares no code with the product.

The tests start it inside a network namespace. Each command prints a report as a line of JSON.
"""
import ctypes as c
import json
import math
import os
import struct
import sys
import threading
import time

assert os.path.isfile(os.environ["LSLAPICFG"])
lib = c.CDLL(os.environ["AFFECT_LSL_LIBRARY"])
P, S, D, N = c.c_void_p, c.c_char_p, c.c_double, c.c_int32
for function, result, arguments in [
    ("local_clock", D, []), ("create_streaminfo", P, [S, S, N, D, N, S]), ("get_desc", P, [P]),
    ("append_child", P, [P, S]), ("append_child_value", P, [P, S, S]),
    ("create_outlet", P, [P, N, N]), ("destroy_outlet", None, [P]),
    ("wait_for_consumers", N, [P, D]), ("push_sample_strt", N, [P, P, D]),
    ("push_chunk_dtn", N, [P, P, c.c_ulong, P]), ("resolve_all", N, [P, N, D]),
    ("get_name", S, [P]), ("get_xml", S, [P]), ("get_channel_count", N, [P]),
    ("create_inlet", P, [P, N, N, N]), ("open_stream", None, [P, D, P]),
    ("get_fullinfo", P, [P, D, P]), ("time_correction", D, [P, D, P]),
    ("pull_sample_d", D, [P, P, N, D, P]),
]:
    getattr(lib, "lsl_" + function).restype = result
    getattr(lib, "lsl_" + function).argtypes = arguments
clock = lib.lsl_local_clock
FORMATS = {"float32": 1, "double64": 2, "string": 3, "int32": 4, "int16": 5, "int8": 6, "int64": 7}
PATIENCE = 110
RATE = 250


def unix_offset():
    """Seconds from LSL's clock to Unix time, by the quickest of a few readings."""
    readings = [(clock(), time.time(), clock()) for _ in range(9)]
    before, now, _ = min(readings, key=lambda reading: reading[2] - reading[0])
    return now - before


class Outlet:
    def __init__(self, name, channels, rate=RATE, kind="EEG", form="float32", source=None):
        """Each channel is None, or its label, unit and type."""
        source = name if source is None else source
        info = lib.lsl_create_streaminfo(
            name.encode(), kind.encode(), len(channels), rate, FORMATS[form], source.encode())
        if channels[0]:
            described = lib.lsl_append_child(lib.lsl_get_desc(info), b"channels")
            for channel in channels:
                element = lib.lsl_append_child(described, b"channel")
                for key, text in zip([b"label", b"unit", b"type"], channel):
                    lib.lsl_append_child_value(element, key, text.encode())
        self.handle = lib.lsl_create_outlet(info, 0, 360)

    def wait(self):
        assert lib.lsl_wait_for_consumers(self.handle, PATIENCE), "nobody came"

    def push(self, rows, stamps):
        flat = [value for row in rows for value in row]
        lib.lsl_push_chunk_dtn(
            self.handle, (D * len(flat))(*flat), len(flat), (D * len(stamps))(*stamps))

    def mark(self, text, stamp):
        lib.lsl_push_sample_strt(self.handle, (S * 1)(text.encode()), stamp)

    def close(self):
        lib.lsl_destroy_outlet(self.handle)


def sleep_until(moment):
    time.sleep(max(0, moment - clock()))


def read_edf(path, seconds):
    """The labels, and rows of 32-bit floats, of the signals at the first one's rate."""
    data = open(path, "rb").read()
    count = int(data[252:256])

    def field(offset, width):
        at = 256 + offset * count
        return [data[at + i * width:at + (i + 1) * width].decode().strip() for i in range(count)]

    low, high, least, most, lengths = (
        [float(text) for text in field(offset, 8)] for offset in (104, 112, 120, 128, 216))
    kept, length = lengths.count(lengths[0]), int(lengths[0])
    rows = []
    for record in range(seconds):
        at = 256 * (count + 1) + record * 2 * int(sum(lengths))
        stored = struct.unpack_from(f"<{kept * length}h", data, at)
        for i in range(length):
            rows.append([
                c.c_float((stored[k * length + i] - least[k]) * (high[k] - low[k])
                          / (most[k] - least[k]) + low[k]).value for k in range(kept)])
    return field(0, 16)[:kept], rows


def play(rest, task, copy):
    """Plays 90 s of rest and 60 s of arithmetic at 25 times their speed, and saves the floats."""
    labels, rows = read_edf(rest, 90)
    rows += read_edf(task, 60)[1]
    with open(copy, "w") as file:
        file.write(",".join(labels) + "\n")
        file.writelines(",".join(map(repr, row)) + "\n" for row in rows)
    codes = {0: "0"}
    codes.update({round(500 * s) + 3: "1" if s < 90 else "2" for s in range(30, 150, 15)})
    markers = Outlet("PsychoPy", [None], 0, "Markers", "string")
    eeg = Outlet("eegmat", [(label, "microvolts", label[:3]) for label in labels], 500)
    print("ready", flush=True)
    markers.wait()
    eeg.wait()
    start = clock()
    for first in range(0, len(rows), 50):
        sleep_until(start + first / 500 / 25)
        eeg.push(rows[first:first + 50], [start + n / 500 for n in range(first, first + 50)])
        for sample in codes:
            if first <= sample < first + 50:
                markers.mark(codes[sample], start + sample / 500)
    print(json.dumps({"start": start + unix_offset(), "markers": codes}), flush=True)
    time.sleep(PATIENCE)


def oddities():
    """Streams 8 s from many odd senders. Sample n holds n % 100, and is taken at n / rate."""
    described = [("Fp1", "uV", "EEG"), ("Fp2", "mV", "EEG"), ("AccX", "g", "ACC")]
    report = {}

    def send(key, name=None, clump=10, stamp=lambda taken, last: taken, rate=RATE, lost=(),
             dies=False, channels=described, **settings):
        outlet = Outlet(name or key, channels, **settings)
        created.wait()
        outlet.wait()
        start = clock()
        report[key] = {"start": start + unix_offset(), "rate": rate}
        first = 0
        while first < 8 * RATE:
            last = start + (first + clump - 1) / rate
            sleep_until(last)
            numbers = [n for n in range(first, first + clump) if n not in lost]
            if numbers:
                outlet.push([[n % 100] * len(channels) for n in numbers],
                            [stamp(start + n / rate, last) for n in numbers])
            first += clump
            if dies and first == 4 * RATE:
                time.sleep(0.5)
                outlet.close()
                outlet = Outlet(name or key, channels, **settings)
                outlet.wait()
                report[key]["away"] = math.ceil((clock() - start) * rate) - first
                start += report[key]["away"] / rate

    def jumping(by):
        begun = []

        def stamp(taken, last):
            begun.append(taken)
            return taken + (by if taken - begun[0] > 5 else 0)
        return stamp

    offset = unix_offset()
    senders = {form: {"form": form} for form in FORMATS if form != "string"}
    senders.update({
        "clumps-of-5": {"clump": 5, "stamp": lambda taken, last: last},
        "clumps-of-12": {"clump": 12, "stamp": lambda taken, last: last},
        "back": {"stamp": jumping(-30)},
        "ahead": {"stamp": jumping(200000)},
        "unix": {"stamp": lambda taken, last: taken + offset},
        "fast": {"rate": 252.5},
        "lossy": {"lost": range(1100, 1200)},
        "bare": {"channels": [None] * 2, "source": ""},
        "twin-a": {"name": "twin", "source": "a"},
        "twin-b": {"name": "twin", "source": "b"},
        "returns": {"dies": True},
        "returns-unnamed": {"dies": True, "source": ""},
    })
    created = threading.Barrier(len(senders) + 1)
    threads = [threading.Thread(target=send, args=[key], kwargs=settings)
               for key, settings in senders.items()]
    for thread in threads:
        thread.start()
    created.wait()
    print("ready", flush=True)
    for thread in threads:
        thread.join()
    print(json.dumps(report), flush=True)
    time.sleep(PATIENCE)


def listen(streams, samples):
    """Reports each stream's description and first samples, with their stamps as Unix times."""
    infos = (P * 64)()
    deadline = clock() + PATIENCE
    while lib.lsl_resolve_all(infos, 64, 1) < int(streams):
        assert clock() < deadline, "the streams did not appear"
    inlets = [lib.lsl_create_inlet(info, 360, 0, 0) for info in infos[:int(streams)]]
    for inlet in inlets:
        lib.lsl_open_stream(inlet, PATIENCE, None)
    print("ready", flush=True)
    report = {}
    for inlet in inlets:
        info = lib.lsl_get_fullinfo(inlet, PATIENCE, None)
        values = (D * lib.lsl_get_channel_count(info))()
        stream = {"xml": lib.lsl_get_xml(info).decode(), "times": [], "values": []}
        for _ in range(int(samples)):
            stamp = lib.lsl_pull_sample_d(inlet, values, len(values), PATIENCE, None)
            stamp += lib.lsl_time_correction(inlet, PATIENCE, None)
            stream["times"].append(stamp + unix_offset())
            stream["values"].append(" ".join(map(repr, values)))
        report[lib.lsl_get_name(info).decode()] = stream
    print(json.dumps(report))


def load(count, seconds):
    """Streams from many outlets of 8 channels, in chunks of 10. Sample n holds n."""
    sites = "Fp1 Fp2 Fz Cz C3 C4 O1 O2".split()
    outlets = [Outlet(f"load-{k}", [(site, "uV", "EEG") for site in sites])
               for k in range(int(count))]
    print("ready", flush=True)
    for outlet in outlets:
        outlet.wait()
    print("streaming", flush=True)
    start = clock()
    for first in range(0, int(seconds) * RATE, 10):
        sleep_until(start + (first + 9) / RATE)
        numbers = range(first, first + 10)
        rows, stamps = [[n] * 8 for n in numbers], [start + n / RATE for n in numbers]
        for outlet in outlets:
            outlet.push(rows, stamps)
    print("{}", flush=True)
    time.sleep(PATIENCE)


{"play": play, "oddities": oddities, "listen": listen, "load": load}[sys.argv[1]](*sys.argv[2:])

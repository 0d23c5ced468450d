"""Creates files in some trees while a command works on them.

Arguments: a seed, then the paths to choose from. Each line "go" on standard input starts a round,
and the next line ends it. The answer is a line "PATH CONTENT" for each file made, and an empty one.
"""
import os
import random
import select
import sys


def enter(path):
    """Finds or makes a folder by its listed spelling, as exfat-fuse can abort on a stale one."""
    if path == "/":
        return path
    parent, name = enter(os.path.dirname(path)), os.path.basename(path)
    listed = os.listdir(parent)
    if name not in listed:
        try:
            os.mkdir(os.path.join(parent, name))
        except FileExistsError:
            name = name.swapcase()
    return os.path.join(parent, name)


rng = random.Random(sys.argv[1])
paths = sys.argv[2:]
commands = open(0, "rb", buffering=0)
serial = 0
while commands.readline():
    made = 0
    while not select.select([commands], [], [], rng.random() * 0.01 if made < 6 else None)[0]:
        path = rng.choice(paths)
        serial += 1
        try:
            path = os.path.join(enter(os.path.dirname(path)), os.path.basename(path))
            file = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL)
        except OSError:
            continue
        os.write(file, b"new%d" % serial)
        # tagd waits for a file that is younger than a drive's clock can tell.
        os.utime(file, (serial, serial))
        os.close(file)
        made += 1
        print(path, "new%d" % serial)
    commands.readline()
    print(flush=True)

"""Shows a folder a second time, ignoring letter case and Unicode form as a Mac's disk does.

Arguments: the folder, and where to mount it.
"""
import os
import sys
import unicodedata

from fusepy import FUSE, Operations


def fold(name):
    return unicodedata.normalize("NFC", name).casefold()


def real(path):
    found = sys.argv[1]
    for name in filter(None, path.split("/")):
        listed = os.listdir(found) if os.path.isdir(found) else []
        found += "/" + next((other for other in listed if fold(other) == fold(name)), name)
    return found


class View(Operations):
    def getattr(self, path, handle=None):
        stat = os.lstat(real(path))
        fields = "ino mode nlink uid gid size atime mtime ctime".split()
        return {"st_" + field: getattr(stat, "st_" + field) for field in fields}

    def readdir(self, path, handle):
        return [".", ".."] + os.listdir(real(path))

    def create(self, path, mode):
        return os.open(real(path), os.O_RDWR | os.O_CREAT, mode)

    def open(self, path, flags):
        return os.open(real(path), flags)

    def read(self, path, size, offset, handle):
        return os.pread(handle, size, offset)

    def write(self, path, data, offset, handle):
        return os.pwrite(handle, data, offset)

    def release(self, path, handle):
        os.close(handle)

    def rename(self, old, new):
        os.rename(real(old), real(new))

    def unlink(self, path):
        os.unlink(real(path))

    def mkdir(self, path, mode):
        os.mkdir(real(path), mode)

    def rmdir(self, path):
        os.rmdir(real(path))

    def symlink(self, path, text):
        os.symlink(text, real(path))

    def readlink(self, path):
        return os.readlink(real(path))

    def chmod(self, path, mode):
        os.chmod(real(path), mode)

    def utimens(self, path, times=None):
        os.utime(real(path), times)


# With a cache, a change made in the folder itself would show here up to a second late.
FUSE(View(), sys.argv[2], use_ino=True, nothreads=True, attr_timeout=0)

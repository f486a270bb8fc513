"""The file in which a widget keeps its work. It is written in the background, and always opens.

A small file is replaced whole at each step. One that holds large data is written whole once, and
each later step appends a line: see `saved.content.content_in`.
"""

import hashlib
import os
import threading
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from ca_widgets.document.saved.writing import compact, text_of
from ca_widgets.errors import InputError
from ca_widgets.present.files import write_atomically

#: Data whose text is longer than this are not written again at each step.
_MOST_REWRITTEN = 200_000
#: A step waits so long for the write of the step before it, so that the file keeps up.
_SECONDS_FOR_LAST_STEP = 0.1
_SECONDS_FOR_SCRIPT = 0.5

#: By path, the file of the newest widget in this kernel that was given that path.
_NEWEST: WeakValueDictionary[Path, "WorkFile"] = WeakValueDictionary()


def finish_writing(path: str | os.PathLike[str]) -> None:
    """Wait until this kernel has written all that it has to write to this path."""
    if file := _NEWEST.get(_resolved(path)):
        file.wait()


class WorkFile:
    """Making one takes the file over from any earlier widget of this kernel."""

    def __init__(self, path: Any) -> None:
        if not isinstance(path, str | os.PathLike) or _resolved(path).is_dir():
            raise InputError(f"remember takes a file's path, such as 'work.json'; got {path!r}.")
        #: As the user gave it.
        self.name = os.fspath(path)
        self.path = _resolved(path)
        #: Why the latest work is not in the file, if it is not.
        self.problem: str | None = None
        #: Called, perhaps from another thread, when `problem` has changed.
        self.on_problem: Callable[[], None] = lambda: None
        self._stopped = False
        #: Of what this object last read or wrote. A file that differs is another writer's.
        self._digest = hashlib.sha256()
        self._signature: tuple[int, ...] | None = None
        #: The data in the file, if steps can be appended to it, and how much has been.
        self._data: str | None = None
        self._appended = 0
        self._lock = threading.Lock()
        self._pending: tuple[Mapping[str, Any], str | None] | None = None
        self._idle = threading.Event()
        self._idle.set()
        if earlier := _NEWEST.get(self.path):
            earlier.wait()
            earlier.stop(f"A newer widget now keeps its work in {self.name!r}")
        _NEWEST[self.path] = self

    def read(self) -> bytes | None:
        """What the file holds, if anything. A file that cannot be read is never written."""
        try:
            self._signature, content = _signature(self.path), self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            self.stop(f"Cannot read {self.name!r} ({error.strerror})")
            return None
        self._digest = hashlib.sha256(content)
        return content or None

    def keep_copy(self) -> str:
        """Put a copy beside the file, and say so. Failing that, the file is never written."""
        self.wait()
        names = (f"{self.path.stem}.copy-{number}{self.path.suffix}" for number in count(1))
        try:
            content = self.path.read_bytes()
            for copy in map(self.path.with_name, names):
                if not copy.exists():
                    write_atomically(copy, content)
                if copy.read_bytes() == content:
                    break
        except (OSError, InputError):
            self.stop(f"No copy of {self.name!r} could be made beside it")
            return "The file was left as it is."
        return f"The file as it was is now {copy.name!r}, beside it."

    def write(self, work: Mapping[str, Any], data: str | None, *, wait: bool) -> None:
        """Have this written soon. `data` is the JSON text of the data, if the file holds them.

        `wait` is for a script, which may go on to read the file.
        """
        self.wait(_SECONDS_FOR_LAST_STEP)
        with self._lock:
            self._pending = work, data
            was_idle = self._idle.is_set()
            self._idle.clear()
        try:
            if was_idle:
                # It is no daemon, so that Python finishes the write before it exits.
                threading.Thread(target=self._write_pending, daemon=False).start()
        except RuntimeError:  # Python in a browser has no threads.
            self._write_pending()
        if wait:
            self.wait(_SECONDS_FOR_SCRIPT)

    def wait(self, seconds: float | None = None) -> None:
        self._idle.wait(seconds)

    def stop(self, cause: str) -> None:
        self._stopped = True
        self.report(f"{cause}, so your work here is not being written to it.")

    def report(self, problem: str | None) -> None:
        if problem != self.problem:
            self.problem = problem
            self.on_problem()

    def _write_pending(self) -> None:
        while True:
            with self._lock:
                pending, self._pending = self._pending, None
                if pending is None or self._stopped:
                    self._idle.set()
                    return
            try:
                if self._was_written_by_another():
                    self.stop(f"Another notebook or program has changed {self.name!r}")
                else:
                    self._write_now(*pending)
                    self.report(None)
            except Exception as error:  # No cell would show what this thread raises.
                self._data = None  # Half a line may have been appended.
                cause = getattr(error.__cause__ or error, "strerror", None) or error
                self.report(
                    f"Your latest work could not be written to {self.name!r}: {cause}. "
                    "The next step will try again."
                )

    def _was_written_by_another(self) -> bool:
        if not self.path.exists():
            self._data = None
            return False
        if _signature(self.path) == self._signature:
            return False
        # A program that copies or syncs files changes their dates, and not what they hold.
        return hashlib.sha256(self.path.read_bytes()).digest() != self._digest.digest()

    def _write_now(self, work: Mapping[str, Any], data: str | None) -> None:
        if self.path.exists() and not os.access(self.path, os.W_OK):
            raise PermissionError(0, "it is read-only")
        # The file is written whole again once the appended steps outweigh the data.
        if data is not None and data is self._data and self._appended < len(data):
            line = f"{compact(work)}\n".encode()
            with self.path.open("ab") as file:
                file.write(line)
                file.flush()
                os.fsync(file.fileno())
            self._digest.update(line)
            self._appended += len(line)
        else:
            large = data is not None and len(data) > _MOST_REWRITTEN
            whole = text_of({**work, "steps_follow": True} if large else work, data).encode()
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, whole)
            self._digest = hashlib.sha256(whole)
            self._data, self._appended = data if large else None, 0
        self._signature = _signature(self.path)


def _resolved(path: str | os.PathLike[str]) -> Path:
    return Path(path).expanduser().resolve()


def _signature(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_ino, status.st_mtime_ns, status.st_size

"""Confine this process, then become a kernel: ``python _jail.py FOLDER LIST -f FILE``.

Landlock lets it write in FOLDER alone, and read there and under the paths in the JSON file LIST.
Landlock does not cover UDP, Unix sockets, or a file's mode and attributes, so seccomp does. Both
bind all later threads and children, need no privilege, and cannot be undone. With no ``-f`` it
only tries.
"""

import ctypes
import errno
import json
import os
import platform
import runpy
import socket
import struct
import sys

# Each machine's code in seccomp, and its place in the pairs below.
MACHINES = {"x86_64": (0xC000003E, 0), "aarch64": (0xC00000B7, 1)}
# The numbers of the system calls on x86-64 and on ARM64, which lacks some of the older calls.
SYSTEM_CALLS = {
    "chmod": (90, None),
    "chown": (92, None),
    "connect": (42, 203),
    "fchmod": (91, 52),
    "fchmodat": (268, 53),
    "fchmodat2": (452, 452),
    "fchown": (93, 55),
    "fchownat": (260, 54),
    "file_setattr": (469, 469),
    "fremovexattr": (199, 16),
    "fsetxattr": (190, 7),
    "io_uring_setup": (425, 425),
    "landlock_add_rule": (445, 445),
    "landlock_create_ruleset": (444, 444),
    "landlock_restrict_self": (446, 446),
    "lchown": (94, None),
    "lremovexattr": (198, 15),
    "lsetxattr": (189, 6),
    "open": (2, None),
    "open_by_handle_at": (304, 265),
    "openat": (257, 56),
    "openat2": (437, 437),
    "removexattr": (197, 14),
    "removexattrat": (466, 466),
    "setpgid": (109, 154),
    "setsid": (112, 157),
    "setxattr": (188, 5),
    "setxattrat": (463, 463),
    "socket": (41, 198),
    "socketpair": (53, 199),
    "truncate": (76, 45),
}
REFUSED = (
    *("connect", "io_uring_setup", "truncate", "open_by_handle_at", "file_setattr"),
    *("setxattr", "lsetxattr", "fsetxattr", "setxattrat"),
    *("removexattr", "lremovexattr", "fremovexattr", "removexattrat"),
)
# Ordinary programs call these and stop if they fail, so they succeed and do nothing.
IGNORED = (
    *("chmod", "fchmod", "fchmodat", "fchmodat2", "chown", "fchown", "lchown", "fchownat"),
    *("setsid", "setpgid"),
)

PR_SET_SECCOMP, PR_SET_NO_NEW_PRIVS, SECCOMP_MODE_FILTER = 22, 38, 2
ASK_VERSION, PATH_BENEATH = 1, 1  # in Landlock's calls
EXECUTE, WRITE, READ, LIST, DEVICES, TRUNCATE = 1, 2, 4, 8, 1 << 6 | 1 << 11, 1 << 14

# A filter's step is an operation, the steps to skip if its test holds and if not, and a value.
Step = tuple[int, int, int, int]
LOAD, MASK, EQUAL, AT_LEAST, ANSWER = 0x20, 0x54, 0x15, 0x35, 0x06
CALL_AT, MACHINE_AT, ARGUMENTS_AT = 0, 4, 16  # where LOAD finds them
FIRST_X32_CALL = 0x40000000
ALLOW: Step = (ANSWER, 0, 0, 0x7FFF0000)


def confine(folder: str, listing: str) -> None:
    if sys.platform != "linux" or platform.machine() not in MACHINES:
        raise OSError("it needs Linux on x86-64 or ARM64")
    _call("prctl", PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    with open(listing, "rb") as file:
        restrict_files(folder, json.load(file))
    restrict_calls()


def _number(name: str) -> int | None:
    return SYSTEM_CALLS[name][MACHINES[platform.machine()][1]]


def _call(name: str, *arguments: int | bytes | None) -> int:
    function = getattr(ctypes.CDLL(None, use_errno=True), name)
    result = function(*(ctypes.c_long(a) if isinstance(a, int) else a for a in arguments))
    if result < 0:
        raise OSError(f"the system refuses Landlock or seccomp: {os.strerror(ctypes.get_errno())}")
    return result


def _landlock(action: str, *arguments: int | bytes | None) -> int:
    return _call("syscall", _number(f"landlock_{action}"), *arguments)


def restrict_files(folder: str, readable: list[str]) -> None:
    try:
        version = _landlock("create_ruleset", None, 0, ASK_VERSION)
    except OSError:
        raise OSError(
            "this Linux has no Landlock. It needs version 5.13, and a newer one may have it "
            "switched off, as in Docker Desktop"
        ) from None
    everything = (1 << min(12 + version, 15)) - 1
    scoped = 3 if version >= 6 else 0  # no signal, and no abstract socket, to the outside
    handled = struct.pack("QQQ", everything, 0, scoped)
    rules = _landlock("create_ruleset", handled, len(handled), 0)
    rights = dict.fromkeys(readable, EXECUTE | READ | LIST)
    rights |= {folder: everything & ~DEVICES, os.devnull: READ | WRITE | TRUNCATE & everything}
    for path, allowed in rights.items():
        if os.path.exists(path):
            handle = os.open(path, getattr(os, "O_PATH"))  # noqa: B009
            allowed &= everything if os.path.isdir(path) else ~LIST
            _landlock("add_rule", rules, PATH_BENEATH, struct.pack("=Qi", allowed, handle), 0)
            os.close(handle)
    _landlock("restrict_self", rules, 0)
    os.close(rules)


def _end_with(error: int) -> Step:
    """The call is not made. With an error of 0 it seems to succeed."""
    return (ANSWER, 0, 0, 0x50000 | error)


def _load_argument(place: int) -> Step:
    return (LOAD, 0, 0, ARGUMENTS_AT + 8 * place)


def _only_unix_streams(refuse: Step) -> list[Step]:
    """The kernel needs Unix stream sockets, on which it only listens."""
    family = [_load_argument(0), (EQUAL, 1, 0, socket.AF_UNIX), refuse]
    kind = [_load_argument(1), (MASK, 0, 0, 0xF), (EQUAL, 1, 0, socket.SOCK_STREAM), refuse]
    return [*family, *kind, ALLOW]


def _truncate_only_to_write(flags_place: int) -> list[Step]:
    """Before Linux 6.2, Landlock lets O_RDONLY | O_TRUNC empty a file that may only be read."""
    access = os.O_WRONLY | os.O_RDWR  # With both bits, a file is opened for neither.
    return [
        _load_argument(flags_place),
        (MASK, 0, 0, os.O_TRUNC | access),
        (EQUAL, 2, 0, os.O_TRUNC),
        (EQUAL, 1, 0, os.O_TRUNC | access),
        ALLOW,
        _end_with(errno.EACCES),
    ]


def restrict_calls() -> None:
    refuse = _end_with(errno.EOPNOTSUPP)  # the one error that ZeroMQ takes calmly
    rules = {name: [refuse] for name in REFUSED} | {name: [_end_with(0)] for name in IGNORED}
    rules["socket"] = rules["socketpair"] = _only_unix_streams(refuse)
    rules["open"], rules["openat"] = _truncate_only_to_write(1), _truncate_only_to_write(2)
    rules["openat2"] = [_end_with(errno.ENOSYS)]  # A filter cannot read its flags.

    program = [(LOAD, 0, 0, MACHINE_AT), (EQUAL, 1, 0, MACHINES[platform.machine()][0]), refuse]
    program += [(LOAD, 0, 0, CALL_AT), (AT_LEAST, 0, 1, FIRST_X32_CALL), refuse]
    for name, steps in rules.items():
        if (number := _number(name)) is not None:
            program += [(EQUAL, 0, len(steps), number), *steps]
    program.append(ALLOW)
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in program))
    header = struct.pack("HP", len(program), ctypes.addressof(code))
    _call("prctl", PR_SET_SECCOMP, SECCOMP_MODE_FILTER, header, 0, 0)


if __name__ == "__main__":
    del sys.path[0]  # this folder. Under -P, IPython would not add the notebook's.
    confine(sys.argv.pop(1), sys.argv.pop(1))
    if len(sys.argv) > 1:
        runpy.run_module("ipykernel_launcher", run_name="__main__", alter_sys=True)

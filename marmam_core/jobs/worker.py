"""The worker process: runs one task after another, and stays alive so that JAX stays warm.

Tasks and replies are pickles on the pipes that it shares with its own parent, and with nobody else.
"""

import os
import pickle
import sys
import traceback
from typing import Any, BinaryIO

from marmam_core.messages import InputError, Message


def serve(tasks: BinaryIO, replies: BinaryIO) -> None:
    """Run each task that arrives, and reply with its progress and its result or error, until the pipe closes."""

    def reply(kind: str, content: Any) -> None:
        try:
            replies.write(pickle.dumps((kind, content)))
            replies.flush()
        except OSError:  # the parent is gone
            os._exit(0)

    while True:
        try:
            function, arguments, options = pickle.load(tasks)
        except EOFError:
            return
        try:
            result = function(*arguments, **options, progress=lambda share, step: reply("progress", (share, step)))
            reply("done", result)
        except InputError as error:
            reply("failed", error.message)
        except Exception as error:
            traceback.print_exc()
            reply("failed", Message("The fit failed unexpectedly ({reason}).", reason=type(error).__name__))


if __name__ == "__main__":
    # Anything that a library prints must not end up among the replies.
    reply_pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if hasattr(os, "nice"):
        os.nice(5)  # viewers come first
    try:
        serve(sys.stdin.buffer, reply_pipe)
    except KeyboardInterrupt:
        sys.exit(0)

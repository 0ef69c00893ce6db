"""Tasks for a worker process, which must be able to import them."""

import os
import time

from marmam_core.messages import InputError, Message


def process_id(progress):
    print("stray output must not disturb the replies")
    return os.getpid()


def dawdle(progress):
    progress(0.5, Message("Halfway"))
    time.sleep(120)


def refuse(progress):
    raise InputError("Refused {what}.", what="politely")


def crash(progress):
    raise ZeroDivisionError

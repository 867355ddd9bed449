"""A program that works on a survey and is killed at its nth SQL statement: dying.py TASK N SURVEY PICTURE"""

import os
import sqlite3
import sys

from msgspec.structs import replace

from thermou.core.survey.importing import import_files
from thermou.core.survey.store.store import SurveyStore


def die_at(statement):
    left, connect = [statement], sqlite3.connect

    def count(_):
        left[0] -= 1
        if left[0] == 0:
            os._exit(9)

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA cache_size = 2")  # so that a half-done transaction has reached the file
        connection.set_trace_callback(count)
        return connection

    sqlite3.connect = traced


def work(task, statement, path, picture):
    store = SurveyStore(recoverable=True)
    survey = replace(store.load(path), title="First edit")
    store.autosave(survey)
    if task == "import":
        die_at(statement)
    survey = import_files(store, survey, [picture]).added_to(replace(survey, images=survey.images[1:]))
    if task == "autosave":
        die_at(statement)
    store.autosave(survey := replace(survey, title="Second edit"))
    if task.startswith("save"):
        die_at(statement)
        store.save(survey, f"{path}.copy" if task == "save-as" else None)
    os._exit(0)


if __name__ == "__main__":
    work(sys.argv[1], int(sys.argv[2]), *sys.argv[3:])

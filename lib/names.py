"""What a download is called."""

import re

_LONGEST = 48  # of each half, so that a name fits wherever it is saved
_ENDING = re.compile(r"\.(csv|tsv|txt|dat|xlsx?|xlsm|ods|pumplab)\b", re.IGNORECASE)


def file_name(data: str, what: str, suffix: str = "") -> str:
    """After the data, with nothing in it that could be a path.

    >>> file_name("../Group 7: lab.xlsx", "Head against flow", ".svg")
    'Group_7_lab_head_against_flow.svg'
    """
    parts = (_ENDING.sub("", data), re.split("[,:]", what)[0].lower())
    words = (re.sub(r"[\W_]+", "_", part.replace("'", ""))[:_LONGEST].strip("_") for part in parts)
    return ("_".join(filter(None, words)) or "readings") + suffix

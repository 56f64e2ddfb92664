"""Fetches whole collections into `data/`, for DVC: python -m annealab.cli.fetch dimacs."""

import argparse
import sys
from functools import partial

from annealab.analysis.schedules import PUBLISHED, fetch_schedule
from annealab.cli.terminal import Terminal
from annealab.errors import AnnealabError
from annealab.instances import catalog
from annealab.instances.fetch import fetch


def main() -> None:
    files = [entry for entry in catalog.entries().values() if entry.file]
    parser = argparse.ArgumentParser(description="Fetch a collection of the catalog into data/.")
    parser.add_argument(
        "collection", choices=[*sorted({e.file.partition("/")[0] for e in files}), "schedules"]
    )
    collection = parser.parse_args().collection
    if collection == "schedules":
        fetchers = [partial(fetch_schedule, chip) for chip in PUBLISHED]
    else:
        wanted = (entry for entry in files if entry.file.startswith(f"{collection}/"))
        fetchers = [partial(fetch, entry.file, entry.url, entry.sha256) for entry in wanted]
    try:
        with Terminal() as terminal, terminal.progress(collection, len(fetchers)) as advance:
            for fetch_one in fetchers:
                fetch_one(terminal.progress)
                advance(1)
    except AnnealabError as error:
        sys.exit(f"error: {error}")
    print(f"data/{collection}: {len(fetchers)} files, all checksums right")


if __name__ == "__main__":
    main()

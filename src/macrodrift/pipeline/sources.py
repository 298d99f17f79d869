"""Where a run's data may come from, given its config."""

import os
from pathlib import Path

from macrodrift.data.catalogue import catalogue
from macrodrift.data.current import Downloads
from macrodrift.data.pinned import PinnedFiles
from macrodrift.data.resolve import Resolver
from macrodrift.pipeline.config import Config

RAW = Path("results", "raw")
DOWNLOADS = Path("data", "downloads")


def resolver_for(config: Config, may_download: bool) -> Resolver:
    offline = config["offline"] or os.environ.get("MACRODRIFT_OFFLINE", "") not in ("", "0")
    failure_log = RAW / "failed-downloads.json"
    pinned = PinnedFiles(
        catalogue()["pinned"], failure_log, offline or not may_download, config["refresh"]
    )
    downloads, kept = Downloads(DOWNLOADS), {}
    if config["edition"] == "updated":
        if config["refresh"] and offline:
            downloads.remarks.append("Nothing was refreshed, because this run is offline.")
        elif config["refresh"] and may_download:
            from macrodrift.data.download import Downloader

            downloads.refresh(config["services"], Downloader())
        kept = downloads.kept(config["downloads"])
    pinned.remarks += dict.fromkeys(downloads.remarks)
    return Resolver(
        config["edition"],
        config["data"],
        pinned,
        kept,
        RAW,
        config["places"],
    )


def notices(resolver: Resolver) -> list[str]:
    lines = list(resolver.pinned.remarks)
    for name, source in resolver.sources.items():
        if source.missing:
            lines.append(
                f"No {' and no '.join(source.missing)}, so {name} falls back on {source.about}."
            )
        if caution := source.remarks.get("caution"):
            lines.append(f"CAUTION: {name} is {source.about}. {caution}")
    return lines

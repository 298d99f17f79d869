import pytest

import macrodrift as md


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, *choice, **options):
        path = tmp_path / "my data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return md.read_series(path, *choice, **options)

    return write_and_read

"""marc2rdf.toml."""

import pytest

from marc2rdf.errors import SettingsError
from marc2rdf.settings import Settings


def test_settings_round_trip_and_name_a_slip(tmp_path):
    settings = Settings(title='La "bibliografía"', waive=("003",), query_timeout=2.5)
    (tmp_path / "marc2rdf.toml").write_text(settings.to_toml())
    assert Settings.read(tmp_path) == settings
    (tmp_path / "marc2rdf.toml").write_text("query-timout = 3")
    with pytest.raises(SettingsError, match="nearest is 'query-timeout'"):
        Settings.read(tmp_path)

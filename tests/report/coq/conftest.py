import pytest

from tests.report.coq.running import Coq, require_coq


@pytest.fixture(scope="session")
def coq(tmp_path_factory):
    require_coq()
    return Coq(tmp_path_factory.mktemp("coq"))

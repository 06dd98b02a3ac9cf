import zipfile
from pathlib import Path


def test_exports_and_scenarios_keep_the_findings_without_their_flags(depotwise):
    Path("s.csv").write_text("id,x,y,demand\nA,54.021,32.311,1\nB,54.032,32.322,2\n")
    run = depotwise("solve s.csv --effort quick --map p.html --workbook p.xlsx --save-scenario p.json")
    flags = ("--spread", "--coordinate-order")
    assert run.code == 0 and all(flag in run.err for flag in flags)
    with zipfile.ZipFile("p.xlsx") as book:
        workbook = b"".join(map(book.read, book.namelist())).decode(errors="replace")
    for text in (workbook, *(Path(name).read_text(encoding="utf-8") for name in ("p.html", "p.json"))):
        assert "Give it a spread" in text and "look like degrees" in text
        assert not any(flag in text for flag in flags)

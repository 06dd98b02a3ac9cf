"""Every shape gives the same result on the command line, in Python and in the dashboard."""

import re
import warnings

import pytest

import depotwise
from depotwise.cli import main
from depotwise.storage.scenarios import scenario_from_json
from tests.dashboard.test_data_view import labelled, opened
from tests.inputs.files import upload, xlsx
from tests.inputs.shapes.samples import LOJAS, SAMPLES, SHOPS, fixture

each_sample = pytest.mark.parametrize("sample", SAMPLES.values(), ids=list(SAMPLES))
BUTTONS = {
    "1": "One unit a stop",
    "dc": "Make it today's DC",
    "add": "Add up each retailer's rows",
    "separate": "Keep them as different shops",
    "typical": "Plan a typical day",
    "busiest": "Plan the busiest day",
}


def saved(files, folder):
    paths = {kind: folder / file.name for kind, file in files.items()}
    for kind, path in paths.items():
        path.write_bytes(files[kind].data)
    return paths


@pytest.fixture
def run(capsys):
    def command(*words):
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, words)))
        return stopped.value.code, *capsys.readouterr()

    return command


@each_sample
def test_on_the_command_line(sample, run, tmp_path):
    paths = saved(sample.files, tmp_path)
    line = ["solve", paths.pop("retailers"), "--method", "gcm", "--effort", "quick", "--threads", 1]
    line += [word for kind, path in paths.items() for word in (f"--{kind}", path)]
    line += ["--save-scenario", tmp_path / "saved.json"]
    code, _, told = run(*line)
    assert re.search(sample.says, told)
    if sample.answer:
        flag = f"--{sample.answer[0].replace('_', '-')} {sample.answer[1]}"
        assert flag in told
        code, _, told = run(*line, *flag.split())
    assert code == 0, told
    sample.check(scenario_from_json((tmp_path / "saved.json").read_bytes(), "saved.json").case.problem)


def test_read_joins_the_demand_and_takes_its_flags(run, tmp_path):
    orders = upload("Loja;Kg;Caixas\nSé;4;1\n007;5;1\nLuz;2;1", "pedidos.csv")
    paths = saved({"places": upload(LOJAS), "demand": orders}, tmp_path)
    line = ["read", paths["places"], "--demand", paths["demand"], "--column", "demand=Kg"]
    assert "--repeats demand:add" in run(*line)[2]
    for flag in ("add", "demand:add"):
        code, out, _ = run(*line, "--repeats", flag, "--demand-each", 1, "--spread", 50)
        assert code == 0 and [row.split(",")[3:6] for row in out.split()[1:]] == [
            ["4.5", "9", "13.5"],
            ["1", "1", "1"],
            ["1", "2", "3"],
        ]
    assert run(*line, "--table", "depots")[0] == 2


@each_sample
def test_in_python(sample, tmp_path):
    paths = saved(sample.files, tmp_path)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            case = depotwise.load(**paths)
            told = "\n".join([*case.notes, *(str(each.message) for each in caught)])
        except depotwise.DepotwiseError as error:
            told = str(error)
        assert re.search(sample.says, told)
        if sample.answer:
            option, value = sample.answer
            options = {"retailers": {option: int(value) if value.isdigit() else value}}
            assert f"options={options}".replace("'", '"') in told
            case = depotwise.load(**paths, options=options)
    sample.check(case.problem)


def plain(label):
    return re.sub(r"[\\\u200b\u2060]", "", label)


@each_sample
def test_in_the_dashboard(sample):
    app = opened(**sample.files)
    draft = app.session_state["data_draft"]
    case = draft.workspace.case
    told = [str(draft.blocked), *case.notes, *case.warnings, *(plain(each.label) for each in app.button)]
    assert re.search(sample.says, "\n".join(told))
    if sample.answer:
        next(each for each in app.button if plain(each.label) == BUTTONS[sample.answer[1]]).click().run()
    assert not app.exception and not draft.blocked
    sample.check(draft.workspace.problem)


def select(app, label, option):
    box = labelled(app.selectbox, label)
    box.set_value(box.options.index(option)).run()
    return app.session_state["workspace"].problem


def test_an_ordinary_file_has_none_of_the_controls():
    app = opened(retailers=SHOPS)
    labels = {each.label for each in (*app.selectbox, *app.number_input)}
    assert not labels & {"Repeated rows", "Day to plan", "A depot's row is", "Demand of every stop"}


def test_each_answer_can_be_changed_and_taken_back():
    app = opened(retailers=fixture("log.csv"))
    assert [each.id for each in select(app, "Day to plan", "2025-03-04").retailers] == ["K3", "K4"]
    assert len(select(app, "Day to plan", "Everyone in one round").retailers) == 6
    app = opened(retailers=fixture("places.csv"), vehicles=fixture("trucks.csv"))
    assert len(select(app, "A depot's row is", "A retailer").retailers) == 5
    app.session_state["data_tab"] = "vehicles"
    assert len(select(app.run(), "Each row is", "A vehicle type").vehicles) == 5
    app = opened(retailers=fixture("orders.csv"))
    assert len(select(app, "Repeated rows", "Orders to add up").retailers) == 4
    assert len(select(app, "Repeated rows", "Different shops").retailers) == 6


def test_the_other_sheets_follow_the_choice_of_the_retailers():
    north, south = ([["id", "lat", "lon"], [name, 1.5, 2.5]] for name in "NS")
    app = opened(
        retailers=xlsx(North=north, South=south, a=[["id", "kg"], ["N", 4]], b=[["id", "kg"], ["S", 9]])
    )
    labelled(app.button, "South").click().run()
    case = app.session_state["workspace"].case
    assert case.problem.retailers[0].likely == 9 and "not used: North, a." in case.notes[-1]


def test_a_table_of_demand_comes_and_goes():
    app = opened(retailers=upload(LOJAS))
    draft = app.session_state["data_draft"]

    def demands():
        assert not app.run().exception
        return None if draft.blocked else [each.likely for each in draft.workspace.problem.retailers]

    draft.take("demand", upload("Loja,Peso,Quantidade\nSé,4,1\nLuz,2,1", "pedidos.csv"))
    assert demands() is None
    labelled(app.button, "Peso").click().run()
    assert demands() == [4, 2]
    labelled(app.number_input, "Demand of the others").set_value(3.0).run()
    assert demands() == [4, 3, 2]
    draft.take("retailers", upload("lat,lon,demand\n1.5,2.5,lots"))
    draft.discard("retailers")
    assert demands() == [4, 3, 2]
    app.button("data_remove_demand").click().run()
    assert demands() == [3, 3, 3]

import math
import random
from datetime import datetime, time, timedelta
from io import BytesIO

import pandas as pd
import pytest
import xlsxwriter

from depotwise.errors import InputError
from depotwise.inputs.canonical import reading_of
from depotwise.inputs.findings import BadRows
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table
from depotwise.inputs.usual_times import UsualTimes
from tests.inputs.files import on_the_command_line, read, upload

INF = math.inf


def shops(header, *rows):
    lines = [f"R{number};32.3{number};54.0{number};5;{row}" for number, row in enumerate(rows, 1)]
    return upload("\n".join([f"id;lat;lon;demand;{header}", *lines]))


def windows(reading):
    return list(zip(reading.values["opens"], reading.values["closes"], strict=True))


@pytest.mark.parametrize(
    "row",
    [
        *(
            "8:30;14:00",
            "08:30:00;14:00:00",
            "08.30;14.00",
            "8,30;14",
            "8h30;14h",
            "8 h 30;14 h",
            "۸:۳۰;۱۴:۰۰",
        ),
        *("8:30 am;2 pm", "8.30 a.m.;2:00 P.M.", "8:30AM;2PM", "8.30 Uhr;14 Uhr", "0830;1400", "830;1400"),
        *("0830 hrs;1400 hrs", "510;840", "8.5;14", "30600;50400", "0.3541666667;0.5833333333"),
        *("45720.3541666667;45720.5833333333", "2025-03-04 08:30:00;2025-03-04T14:00:00+01:00"),
        *(
            "04.03.2025 08:30;3/4/2025 2:00 PM",
            "上午8点30;下午2点",
            "8:30;14",
            "5.1E+02;8.4E+02",
            "8:30-14:00;",
        ),
    ],
)
def test_times_in_two_columns(row):
    reading = read(shops("opens;closes", row, ";"))
    assert windows(reading) == [(510, 840), (0, INF)] and not reading.warnings


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        *[(each, (480, 720)) for each in ("08:00-12:00", "8–12", "8h à 12h", "0800-1200", "8 am to noon")],
        *[(each, (480, 720)) for each in ("von 8 bis 12 Uhr", "Mo-Fr 08:00 - 12:00", "8.00~12.00", "8-12pm")],
        ("1-5 pm", (780, 1020)),
        ("9-5pm", (540, 1020)),
        ("before 10:00", (0, 600)),
        ("after 2 pm", (840, INF)),
        ("22:00-02:00", (1320, 1560)),
        ("18:00-00:00", (1080, 1440)),
        *[(each, (0, INF)) for each in ("24h", "any time", "24/7", "-")],
    ],
)
def test_a_window_in_one_cell(cell, window):
    reading = read(shops("Delivery window", cell, "7:00-9:00"))
    assert windows(reading) == [window, (420, 540)] and not reading.warnings


@pytest.mark.parametrize(
    ("header", "row", "window", "warning"),
    [
        ("opens;closes", "600;900", (360, 540), "900 is 15:00 with --times minutes"),
        ("opens;closes", "8.50;12.00", (510, 720), "8.50 is 8:50 with --times clock"),
        ("window", "9-5", (540, 1020), "closes before it opens"),
        ("opens;closes", "14:00;10:00", (840, 2040), "closes before it opens"),
        ("window", "8:00-9:00, 14:00-18:00", (840, 1080), "only the longest"),
    ],
)
def test_a_guess_is_warned_of(header, row, window, warning):
    reading = read(shops(header, row))
    assert windows(reading) == [window] and warning in on_the_command_line(*reading.warnings)


def test_an_answer_or_a_header_settles_plain_numbers():
    for reading in (
        read(shops("opens;closes", "600;900"), times="minutes"),
        read(shops("Opens (min);Closes (min)", "600;900")),
    ):
        assert windows(reading) == [(600, 900)] and not reading.warnings


def test_time_cells_of_a_workbook_and_objects_of_a_frame():
    rows = [
        (time(8, 30), time(14), time(0, 15)),
        (datetime(2025, 3, 4, 22), datetime(2025, 3, 5), timedelta(minutes=7.5)),
        (timedelta(hours=22), timedelta(hours=26), 20),
    ]
    frame = pd.DataFrame(
        [(32.3, 54.0 + at / 50, 5, *row) for at, row in enumerate(rows)],
        columns=["lat", "lon", "demand", "opens", "closes", "service_min"],
    )
    with xlsxwriter.Workbook(data := BytesIO(), {"in_memory": True}) as book:
        sheet, formats = book.add_worksheet(), {time: "h:mm", datetime: "d.m.yy h:mm", timedelta: "[h]:mm"}
        for number, row in enumerate([frame.columns, *frame.to_numpy()]):
            for column, cell in enumerate(row):
                sheet.write(
                    number, column, cell, book.add_format({"num_format": formats.get(type(cell), "General")})
                )
    for source in (frame, upload(data.getvalue(), "book.xlsx")):
        reading = read_table(source)
        assert windows(reading) == [(510, 840), (1320, 1440), (1320, 1560)]
        assert reading.values["service_min"] == [15, 7.5, 20]


@pytest.mark.parametrize(
    ("kind", "header", "cell", "field", "value"),
    [
        ("retailers", "Service time (s)", "90", "service_min", 1.5),
        ("retailers", "Entladezeit (Std.)", "0,5", "service_min", 30),
        ("retailers", "Tiempo de descarga", "15 min", "service_min", 15),
        ("retailers", "Unloading", "1h30", "service_min", 90),
        ("retailers", "Stop time", "0:20", "service_min", 20),
        ("retailers", "Stop time", "12:30", "service_min", 12.5),
        ("retailers", "服务时间(分钟)", "12", "service_min", 12),
        ("retailers", "Время разгрузки, мин", "12", "service_min", 12),
        ("retailers", "TW start", "8", "opens", 480),
        ("retailers", "Window from", "8", "opens", 480),
        ("retailers", "Hora de cierre", "17:00", "closes", 1020),
        ("retailers", "Zeitfenster bis", "17:00", "closes", 1020),
        ("retailers", "Latest delivery time", "17:00", "closes", 1020),
        ("retailers", "DUE DATE", "967", "closes", 967),
        ("retailers", "To", "17:00", "closes", 1020),
        ("retailers", "Carrier price (EUR)", "€45", "carrier_cost", 45),
        ("depots", "Loading time (h)", "0.5", "load_min", 30),
        ("depots", "Öffnungszeiten", "6 bis 18", "closes", 1080),
        ("vehicles", "Avg speed (mph)", "25", "speed_kmh", 40.2336),
        ("vehicles", "Vitesse moyenne", "50 km/h", "speed_kmh", 50),
        ("vehicles", "Speed (km/h)", "50", "speed_kmh", 50),
        ("vehicles", "Shift length (min)", "450", "shift_hours", 7.5),
        ("vehicles", "Max hours per day", "7:30", "shift_hours", 7.5),
        ("vehicles", "Jornada (horas)", "8", "shift_hours", 8),
        ("vehicles", "Cost (per hour)", "21", "cost_per_hour", 21),
        ("vehicles", "Driver €/h", "21", "cost_per_hour", 21),
        ("vehicles", "Stundensatz", "21", "cost_per_hour", 21),
    ],
)
def test_headers_and_units(kind, header, cell, field, value):
    amount = "demand" if kind == "retailers" else "capacity"
    reading = read(f"id;lat;lon;{amount};{header}\nA;42.3;-72.6;2;{cell}", kind)
    assert reading.values[field] == [pytest.approx(value)] and not reading.warnings


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Open", "yes"),
        ("Start", "2019"),
        ("From", "Leeds"),
        ("Carrier", "2"),
        ("Due date", "2025-03-04"),
        ("Due", "45720"),
    ],
)
def test_a_header_that_means_something_else_is_passed_over(header, cell):
    reading = read(shops(header, cell))
    assert list(reading.values)[-1] == "high" and not reading.warnings


@pytest.mark.parametrize("header", ["opens", "Delivery window", "Service time", "volume", "carrier_cost"])
def test_an_unreadable_column_is_left_out_with_a_warning(header):
    reading = read(shops(header, "ask Bob", "mornings"))
    (warning,) = reading.warnings
    assert list(reading.values)[-1] == "high" and f"{header} is left out" in warning and "ask Bob" in warning


@pytest.mark.parametrize(
    ("field", "cell", "empty"), [("closes", "25:99", INF), ("volume", "-2", 0), ("carrier_cost", "-9", INF)]
)
def test_one_bad_cell_is_named_and_is_an_error_in_a_column_that_was_asked_for(field, cell, empty):
    file = shops(field, "9", cell, "9")
    reading = read(file)
    assert reading.values[field][1] == empty != reading.values[field][0]
    assert [(each.rows, cell in each) for each in reading.warnings] == [((3,), True)]
    with pytest.raises(BadRows, match=f"row 3, column {field}"):
        read(file, columns={field: field})


def test_times_under_an_unknown_header_are_offered():
    file = shops("Aukiolo", "08:00-10:00")
    ((choice,),) = [warning.choices for warning in read(file).warnings]
    answer = ReadOptions().answered(choice.option, choice.value)
    assert windows(read_table(file, "retailers", answer)) == [(480, 600)]


@pytest.mark.parametrize(("header", "row"), [("Window", "8:00-12:00"), ("Opens;Closes", "8:00;12:00")])
def test_an_ignored_column_is_gone_without_a_word(header, row):
    reading = read(shops(header, row), columns={"closes": ""})
    assert reading.values["opens"] == [480] and "closes" not in reading.values and not reading.warnings


def test_times_are_written_as_they_are_read():
    problem = load_case(shops("opens;closes", "8:00:20;26:00", ";9:05", "7:00;")).problem
    written = reading_of(problem, "retailers")
    assert "8:00:20,26:00" in written.to_csv()
    for source in (written.frame, upload(written.to_csv())):
        assert load_case(source).problem.retailers == problem.retailers


@pytest.mark.parametrize(
    ("hours", "window", "planned"),
    [
        ("20:00;06:00", "01:00-04:00", (1500, 1680)),
        ("20:00;", "01:00-04:00", (1500, 1680)),
        ("20:00;06:00", "22:00-02:00", (1320, 1560)),
        ("04:00;14:00", "22:00-06:00", (0, 360)),
        ("08:00;", "05:00-07:00", (300, 420)),
    ],
)
def test_a_window_lies_on_the_day_that_the_depot_works(hours, window, planned):
    case = load_case(shops("window", window), upload(f"id;lat;lon;opens;closes\nDC;32.3;54.1;{hours}"))
    assert (case.problem.retailers[0].opens, case.problem.retailers[0].closes) == planned


def test_usual_times_fill_only_the_empty_cells():
    fleet = upload("id,capacity,speed\nVan,9,60\nTruck,20,")
    times = UsualTimes(speed_kmh=30, service_min=10, shift_hours=8)
    problem = load_case(shops("Service min", "", "0", "25"), None, fleet, times=times).problem
    assert [each.service_min for each in problem.retailers] == [10, 0, 25]
    assert [(each.speed_kmh, each.shift_hours) for each in problem.vehicles] == [(60, 8), (30, 8)]
    for bad in (0, -1, math.nan, "fast"):
        with pytest.raises(InputError, match="Speed is"):
            UsualTimes(speed_kmh=bad)


def test_the_assumed_speed_is_told_only_where_it_counts():
    def told(**times):
        return any(
            "40 km/h" in note for note in load_case(shops("name", "A"), times=UsualTimes(**times)).notes
        )

    assert told(shift_hours=8) and not told() and not told(shift_hours=8, speed_kmh=30)


def test_a_row_of_units_counts():
    reading = read("lat,lon,demand,Service time,opens\ndeg,deg,kg,s,hh:mm\n32.3,54.1,5,90,8:00")
    assert (reading.values["service_min"], reading.values["opens"]) == ([1.5], [480])
    assert read("id,capacity,Speed\n,kg,(mph)\nVan,9,10", "vehicles").values["speed_kmh"] == [16.09344]


def test_an_empty_time_of_a_frame_is_no_limit():
    closes, minutes = pd.to_datetime(["2025-03-04 09:00", None]), pd.to_timedelta(["10 min", None])
    frame = pd.DataFrame({"x": [0, 9], "y": 0, "demand": 1, "closes": closes, "service_min": minutes})
    reading = read_table(frame)
    assert (reading.values["closes"], reading.values["service_min"]) == ([540, INF], [10, 0])
    assert not reading.warnings


def test_no_cell_of_these_columns_stops_a_file():
    rng = random.Random(1)
    pieces = [
        *"0012589:.,- h/²٣",
        "30",
        "99999",
        "am",
        "pm",
        "min",
        "e9",
        "2025-03-04 ",
        " days ",
        "nan",
        "inf",
    ]
    for _ in range(150):
        cells = ["".join(rng.choices(pieces, k=rng.randrange(6))) for _ in range(12)]
        rows = [";".join(cells[:6]), ";".join(cells[6:])]
        case = load_case(shops("opens;closes;window;service_min;volume;carrier_cost", *rows))
        assert len(case.problem.retailers) == 2, rows

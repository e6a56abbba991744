import pytest

from mebart.tables import TableError, open_table, read_table

EXPECTED = {"name": ["M31", "M33", "M81"], "mass": [12.5, -0.25, 3], "err": [0.1, 0.2, 0.3]}
NAMES = "name    mass   err\n"
ROWS = "M31    12.5    0.1\nM33    -0.25   0.2\nM81     3      0.3\n"
COMMAS = "M31,12.5,0.1\nM33,-0.25,0.2\nM81,3,0.3\n"
PROSE = '# Masses, in units of 1e10; see "Smith, 2020\n#\n'

FORMS = {
    "aligned": NAMES + ROWS,
    "single spaces": "name mass err\n" + COMMAS.replace(",", " "),
    "indented": "".join(f"   {line}  \r\n" for line in (NAMES + ROWS).splitlines()),
    "tabs and spaces": NAMES + ROWS.replace("    ", "\t\t"),
    "decimal commas": NAMES + ROWS.replace(".", ","),
    "comments": PROSE * 40 + NAMES + ROWS + "# end of 3 rows\n",
    "commented header": PROSE + "# " + NAMES + ROWS,
    "tight commented header": "#" + NAMES + ROWS,
    "commented header and units": f"# {NAMES}# [-] [Msun] [Msun]\n# --- --- ---\n{ROWS}",
    "commented row": NAMES + ROWS.replace("M33", "#M32 1.5 0.1\nM33"),
    "remark after a row": NAMES + ROWS.replace("0.2\n", "0.2  # from 2 nights\n"),
    "title, rules and a note": f"Table 1: masses of three galaxies\n\n{NAMES}---- ---- ---\n{ROWS}"
    "\nMasses are from 2 surveys\n",
    "from R": '"name" "mass" "err"\n"1" "M31" 12.5 0.1\n"2" "M33" -0.25 0.2\n"3" "M81" 3 0.3',
    "commas and comments": PROSE + "name,mass,err\n" + COMMAS.replace("M33", "# a, b, c\nM33"),
    "commas and a commented header": PROSE + "# name,mass,err\n" + COMMAS,
    "tabs and a commented header": ("#name,mass,err\n" + COMMAS).replace(",", "\t"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(saved, form):
    assert read_table(saved(FORMS[form]), columns=list(EXPECTED)).to_dict("list") == EXPECTED


def test_comments_are_noted_and_keep_their_line_numbers(saved):
    table = open_table(saved("# my nice\n# x y\n1 2\n# 3 4\n5 6\n"))
    assert table.numbers("x").to_dict() == {3: 1, 5: 5}
    assert table.notes == [
        "Skipped rows 1, 4: a comment.",
        "Took the column names from the comment in row 2.",
    ]
    assert open_table(saved("# x y\n# kg cm\n1 2\n"), header_row=1).names == ["x", "y"]


@pytest.mark.parametrize("mark", [" ", "#"])
def test_blanks_and_inner_spaces_are_placed_by_position(saved, mark):
    text = f"{mark}name      mass  err\n NGC 1275        0.1\n M33       2.5   0.2\n M81       3.5"
    frame = read_table(saved(text + "   0.3\n")).astype(object).fillna("gap")
    assert frame.to_dict("list") == {
        "name": ["NGC 1275", "M33", "M81"],
        "mass": ["gap", 2.5, 3.5],
        "err": [0.1, 0.2, 0.3],
    }


@pytest.mark.parametrize("row", ["M33 0.2", "NGC 1275 2.5 0.2"])
def test_a_row_that_could_shift_is_refused(saved, row):
    with pytest.raises(TableError, match=r"row 3: spaces cut it into . cells.*write NA"):
        read_table(saved(f"name mass err\nM31 12.5 0.1\n{row}\nM81 3 0.3\n"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#,x\n1,5\n2,6\n", {"#": [1, 2], "x": [5, 6]}),
        ("# of visits,x\n1,5\n2,6\n", {"# of visits": [1, 2], "x": [5, 6]}),
        ("id,x\n#1,5\n#2,6\n", {"id": ["#1", "#2"], "x": [5, 6]}),
        ("id,x\n# 1,5\n# 2,6\n", {"id": ["# 1", "# 2"], "x": [5, 6]}),
        ('id,x\n"# 1, top",5\nb,6\nc,7\n', {"id": ["# 1, top", "b", "c"], "x": [5, 6, 7]}),
        ("id,x\n#1,5\nb,6\n", {"id": ["#1", "b"], "x": [5, 6]}),
        ("x,y\n#N/A,5\n2,6\n", {"x": ["gap", 2], "y": [5, 6]}),
        ("x\ty\tz\n1\t2\n3\t4\n", {"x": [1, 3], "y": [2, 4], "z": ["gap", "gap"]}),
        ("body mass\n1.5\n2\n", {"body mass": [1.5, 2]}),
        ("mass\n1 250\n2 500\n", {"mass": [1250, 2500]}),
        ("My data\nfirst name, x\nAnn Lee, 5\n", {"first name": ["Ann Lee"], "x": [5]}),
    ],
)
def test_other_spaces_and_signs_are_data(saved, text, expected):
    assert read_table(saved(text)).astype(object).fillna("gap").to_dict("list") == expected


def test_a_name_still_answers_to_its_sign(saved):
    assert open_table(saved("# x,y\n1,2\n")).numbers("# x").item() == 1

"""The teacher's roster comes back with the right marks in it, and not another byte changed."""

import pytest

from lecturelib.course.common._errors import CommandError
from tests.course.grade.classes import MOODLE, marks, upload

BLACKBOARD = "HW_1_{}_attempt_2026-03-01-09-00-00_a.ipynb".format
BRIGHTSPACE = "{}-500 - {} - Mar 29, 2026 105 PM/a.ipynb".format
WORKSHEET = "Identifier,Full name,Status,Group,Grade,Maximum Grade,Grade can be changed\n"
# A roster, with @1 and @2 where the marks of the two students belong, and their files.
PLATFORMS = {
    "Moodle": (
        'Identifier,"Full name",Status,Grade,"Maximum Grade","Feedback comments"\n'
        '"Participant 12","Zoë A",Submitted,@2,20.00,"Two\nlines, ""quoted"""\n'
        '"Participant 11","Zoë A",Submitted,@1,20.00,=1+1\n',
        [MOODLE("Zoë A", 11), MOODLE("Zoë A", 12)],
    ),
    "Moodle, in German and anonymous": (
        "ID;Status;Bewertung;Bestwertung;Änderbar\r\n"
        "Teilnehmer/in11;A;@1;20,00;Ja\r\nTeilnehmer/in12;B;@2;20,00;Ja",
        [MOODLE("Teilnehmerin", 11), MOODLE("Teilnehmerin", 12)],
    ),
    "Moodle, in Finnish": (
        "Tunniste,Koko nimi,Tila,Arviointi,Maksimi\nOsallistuja1,Ada Vole,ä,@1,20.00\n"
        "Osallistuja2,Bo Wren,ä,@2,20.00\n",
        [MOODLE("Ada Vole", 1), MOODLE("Bo Wren", 2)],
    ),
    "Canvas": (
        "Student,ID,SIS User ID,Section,Homework 1 (501),Homework 10 (502),Homework 1 Final Score\n"
        '    Points Possible,,,,20.00,5.00,(read only)\n"A, É",7,8,S,@1,1.50,\n"A, É",8,7,S,@2,,\n',
        ["ae_7_901_a.ipynb", "a_LATE_8_902_a.ipynb"],
    ),
    "a Canvas quiz": (
        'Student,ID,hw1 (5)\n"de la Vole, Ada",7,@1\n"Wren, Bo",88,@2\n',
        ["delavole_ada7_question_88_901_a.ipynb", "wren_bo88_question_88_902_a.ipynb"],
    ),
    "Blackboard": (
        '"Last Name"\t"Username"\t"HW1 [Total Pts: 20 Score] |77"\t"Quiz |78"\r\n'
        '"É"\t"s_01"\t"@1"\t"1.0"\r\n"B"\t"S_02"\t"@2"\t""\r\n',
        [BLACKBOARD("s_01"), BLACKBOARD("s_02")],
    ),
    "Blackboard, in Dutch": (
        "Achternaam,Gebruikersnaam,Student-ID,hw1 [Totaal aantal punten: 20 Score] |7\n"
        "Vole,51,52,@1\nWren,52,51,@2\n",
        [BLACKBOARD(user).replace("attempt", "poging") for user in (51, 52)],
    ),
    "Brightspace": (
        "OrgDefinedId,Last Name,First Name,Inversion Points Grade <Numeric MaxPoints:20>,End\n"
        "#32,O'Neil,Anne-Marie,@1,#\n#31,de la É,B,@2,#\n",
        [BRIGHTSPACE(31, "Anne-Marie O’Neil"), BRIGHTSPACE(32, "B de la E")],
    ),
    "Brightspace, with student numbers": (
        "OrgDefinedId,Last Name,First Name,hw1 Points Grade,End\n"
        "#24100002,Vole,Eve,@2,#\n#24100001,Vole,Ada,@1,#\n",
        [BRIGHTSPACE(31, "24100001 Vole"), BRIGHTSPACE(32, "24100002 Vole")],
    ),
    "a class list under a title": (
        "Class list;;\n\nname;e-mail;Mark\nÉ;b7@a.example;@2\nF;a1@a.example;@1\n;;\n",
        ["a1.ipynb", "b7.ipynb"],
    ),
    "notes beside the table": (
        "Name,hw1\nAda Vole,@1,,ask,Bo Wren,about it\nBo Wren,@2\n",
        ["ada_vole.ipynb", "WrenBo.ipynb"],
    ),
    "student numbers that look like Moodle's ids": (
        "Username,First name,Last name,hw1,Out of\nS12,Ada,Vole,@1,20\nS13,Bo,Wren,@2,20\n",
        [MOODLE("Ada Vole", 11), MOODLE("Bo Wren", 12)],
    ),
    "clones": (
        "GitHub username,hw1\nb-wren,@2\navole,@1\n",
        ["homework-1-avole/hw1.ipynb", "homework-1-b-wren/hw1.ipynb"],
    ),
    "headings in an unknown language": ("Nimi,hw1\nAda,@1\nBo,@2\n", ["ada.ipynb", "bo.ipynb"]),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("platform", PLATFORMS)
def test_only_the_marks_change(tmp_path, platform, encoding):
    text, files = PLATFORMS[platform]
    blank = text.replace("@1", "").replace("@2", "").encode(encoding)
    expected = text.replace("@1", "17,5" if ";" in text else "17.5").replace("@2", "0")
    scores = dict(zip(files, [17.5, 0], strict=True))
    assert upload(tmp_path, blank, scores) == (expected.encode(encoding), [])


def test_a_gradescope_export_gives_each_submitter_the_mark(tmp_path):
    person = "  - :name: {}\n    :sid: {}\n    :email: {}@a.example\n".format
    metadata = (
        f"submission_1:\n  :submitters:\n{person('Ada Vole', '007', 'av')}"
        f"{person('Bo Wren', '', 'bw')}submission_2:\n  :submitters:\n{person('Cy Newt', 9, 'cn')}"
    )
    files = {"submission_1/a.ipynb": 5, "submission_2/a.ipynb": 3}
    files |= {"submission_metadata.yml": metadata.encode()}
    export = {f"assignment_4_export/{name}": what for name, what in files.items()}
    roster = "Name,SID,Email,hw1\nCy Newt,9,,\nBo Wren,8,bw@a.example,\nAda Vole,7,,\n"
    assert marks(tmp_path, roster, export) == (["3", "5", "5"], "")


def test_a_doubtful_match_is_reported_and_left_blank(tmp_path):
    roster = "Name,hw1\nA B,\nB A,\nC D,\nE F,\n"
    files = {BRIGHTSPACE(1, "A B"): 1, BRIGHTSPACE(2, "X Y"): 2, BRIGHTSPACE(3, "E F"): 3}
    column, said = marks(tmp_path, roster, files)
    assert column == ["", "", "", "3"] and "A B (1) is ambiguous" in said
    assert "X Y (2) is not in the roster" in said and "which are kept: A B; B A; C D" in said
    column, said = marks(tmp_path, roster, {BRIGHTSPACE(k, "C D"): k for k in (1, 2)})
    assert column == [""] * 4 and said.count("is ambiguous") == 2


@pytest.mark.parametrize("other", ["Lab partner", "Tutor name", "Reviewer", "Name 2", "Pari"])
def test_a_second_column_of_names_takes_no_mark(tmp_path, other):
    roster = f"{other},Name,hw1\nBo Wren,Ada Vole,\nAda Vole,Robert Wren,\n"
    assert marks(tmp_path, roster, {"Ada Vole.ipynb": 2, "Bo Wren.ipynb": 1})[0] == ["2", ""]
    with pytest.raises(CommandError, match=f"appear under '{other}'.*--key"):
        marks(tmp_path, roster, {"Bo Wren.ipynb": 1})


@pytest.mark.parametrize(
    "roster, file, key",
    [
        ("Nimi,Pari,hw1\nAda Vole,Bo Wren,\nBo Wren,Ada Vole,\n", "Ada Vole.ipynb", "Nimi"),
        ("ID,Number,hw1\n1,2,\n2,1,\n", "1.ipynb", "ID"),
        ('Student,ID,hw1 (5)\n"Vole, Ada",1,\n"Wren, Bo",2,\n', "voleada_2_900_a.ipynb", "Student"),
        ("Etunimi,Sukunimi,hw1\nAda,Vole,\nBo,Wren,\n", MOODLE("Ada Vole", 1), "Etunimi+Sukunimi"),
        ("Name,Candidate code,hw1\nAda Vole,x1,\nBo Wren,x2,\n", "x1.ipynb", "candidate"),
    ],
)
def test_where_columns_disagree_or_are_unknown_the_key_decides(tmp_path, roster, file, key):
    with pytest.raises(CommandError, match="--key"):
        upload(tmp_path, roster, {file: 9})
    content, _ = upload(tmp_path, roster, {file: 9}, key=key)
    assert content.decode() == roster.replace(",\n", ",9\n", 1)


def test_an_id_needs_the_name_beside_it(tmp_path):
    roster = 'Student,ID,hw1 (5)\n"Vole, Ada",1,\n"Wren, Robert",2,\n"Newt, Cy",3,\n"Eel, Di",4,\n'
    names = ["voleada_1", "wrenbo_2", "teamred_3", "eeldi_77"]
    files = {f"{name}_90{k}_a.ipynb": k for k, name in enumerate(names)}
    column, said = marks(tmp_path, roster, files, "hw1 (5)")
    assert column == ["0", "", "", ""] and "has the id of “Wren, Robert”" in said
    assert "eeldi (77) is in the roster by name, but with another id" in said
    column, said = marks(tmp_path, roster, files, "hw1 (5)", key="ID")
    assert column == ["0", "1", "", ""] and "is taken to be “Wren, Robert”" in said


def test_each_member_of_a_team_gets_its_mark(tmp_path):
    people = [(72, "Ada Vole", "Red"), (73, "Bo Wren", "Red"), (71, "Cy Newt", "Blue")]
    roster = WORKSHEET + "".join(f"Participant {i},{n},,Team {t},,20,Yes\n" for i, n, t in people)
    files = {MOODLE("Team Red", 71): 2, MOODLE("Team Blue", 72): 1}
    assert marks(tmp_path, roster, files, "Grade") == (["2", "2", "1"], "")
    translated = roster.replace("Group", "Ryhmä")
    assert marks(tmp_path, translated, files, "Grade", key="Ryhmä")[0] == ["2", "2", "1"]
    for key in (None, "Identifier"):
        with pytest.raises(CommandError, match="appear under 'Ryhmä'"):
            marks(tmp_path, translated, files, "Grade", key=key)
    with pytest.raises(CommandError, match="ids may be the groups'"):
        marks(tmp_path, roster, {MOODLE("Participant", k): 1 for k in (71, 72)}, "Grade")

    canvas = "Student,ID,Group,hw1 (5)\nAda Vole,1,Team Red,\nBo Wren,2,Team Red,\nCy Newt,3,,\n"
    assert marks(tmp_path, canvas, {"teamred_2_900_a.ipynb": 4}, "hw1 (5)")[0] == ["4", "4", ""]
    with pytest.raises(CommandError, match="disagree"):
        marks(tmp_path, canvas, {"teamred_3_900_a.ipynb": 4}, "hw1 (5)")


def test_teams_with_like_names_stay_apart(tmp_path):
    rows = "Participant 1,Ada Vole,,Group 1-2,,20,\nParticipant 2,Bo Wren,,Group 2-1,,20,\n"
    assert marks(tmp_path, WORKSHEET + rows, {MOODLE("Group 1-2", 2): 5}, "Grade")[0] == ["5", ""]
    roster = WORKSHEET + rows.replace("1-2", "A+").replace("2-1", "A-")
    column, said = marks(tmp_path, roster, {MOODLE("Group A+", 2): 5}, "Grade")
    assert column == ["", ""] and "is ambiguous" in said


def test_a_bare_id_column_is_the_platforms_only_if_it_has_every_id(tmp_path):
    files = {"voleada_1001_901_a.ipynb": 1, "wrenbo_1002_902_a.ipynb": 2}
    assert marks(tmp_path, "ID,hw1\n1002,\n1001,\n", files)[0] == ["2", "1"]
    with pytest.raises(CommandError, match="nobody"):
        marks(tmp_path, "ID,hw1\n1002,\n1003,\n", files)


@pytest.mark.parametrize("options", [{"column": "ID"}, {"key": "hw1"}])
def test_the_marks_never_replace_what_says_who_is_who(tmp_path, options):
    with pytest.raises(CommandError, match="cannot both"):
        upload(tmp_path, "ID,hw1\n1,1\n", {"1.ipynb": 2}, **options)


@pytest.mark.parametrize(
    "roster, file, words",
    [
        ("PK\x03\x04", "a.ipynb", "workbook"),
        ("", "a.ipynb", "not a table"),
        ("Username,hw1\nz,\n", BRIGHTSPACE(1, "A B"), "nobody"),
        ("Student,ID,hw1 (5)\nA B,12,\n", "anon_12_900_a.ipynb", "is anonymous"),
        ("Name,ID,hw1\nA B,12,\n", MOODLE("Participant", 12), "is anonymous"),
        ("Name,hw1\nA B,\n", BRIGHTSPACE(1, "Anonymous User 1"), "is anonymous"),
        ("ID,hw1\n1.23E+07,\n", "12345678.ipynb", r"spreadsheet .* 1.23E\+07"),
        ("Student,ID,hw1 (5)\nA B,1.23E+07,\n", "ba_12345678_900_a.ipynb", "spreadsheet"),
        (f"{WORKSHEET}Participant 5,A B,,,,20,Yes\n", MOODLE("A B", 6), "another course or"),
        ("Reviewer,Username,hw1\nA B,cd,\n", "A B.ipynb", "appear under 'Reviewer'"),
        ("Student,Name,hw1\nAda Vole,Bo Wren,\n", "Bo Wren.ipynb", "also names “Ada Vole”"),
        ("Identifier,Full name,hw1\nParticipant 2,Bo Wren,\n", MOODLE("Wren", 2), "a team"),
        ("Tunnus,Student ID,hw1 |7\n1,2,\n2,1,\n", BLACKBOARD(1), "only user names"),
        ("id,Born,Section\ns1,2005,1\ns2,2006,1\n", "s1.ipynb", "cannot be told"),
    ],
)
def test_a_roster_that_cannot_serve_is_refused_with_the_cause(tmp_path, roster, file, words):
    with pytest.raises(CommandError, match=words):
        upload(tmp_path, roster, {file: 1})


@pytest.mark.parametrize(
    "cell", ["EX", "85%", "A-", "N/A", "-", "Needs Grading", "Needs Grading(3.00)"]
)
def test_text_is_kept_but_a_placeholder_is_replaced(tmp_path, cell):
    column, said = marks(tmp_path, f"Name,hw1\nada,{cell}\n", {"ada.ipynb": 2})
    if cell.startswith(("-", "Needs")):
        assert (column, said) == (["2"], "")
    else:
        assert column == [cell] and f"ada earned 2, but the roster says “{cell}”" in said


@pytest.mark.parametrize(
    "headings, draft, no",
    [
        (WORKSHEET, "Draft (not submitted)", "No"),
        ("ID,Name,Stand,Gruppe,Grade,Bestwertung,Änderbar\n", "Entwurf", "Nein"),
    ],
)
@pytest.mark.parametrize("file", [MOODLE, "{}.ipynb".format], ids=["Moodle", "folder"])
def test_a_locked_mark_is_kept_and_a_draft_is_reported(tmp_path, headings, draft, no, file):
    roster = f"{headings}Participant 1,A B,,,7,20,{no}\nParticipant 2,C D,{draft},,,20,\n"
    column, said = marks(tmp_path, roster, {file("A B", 1): 1, file("C D", 2): 2}, "Grade")
    assert column == ["7", "2"] and "cannot be changed" in said and "is a draft" in said


def test_work_that_could_not_be_graded_gets_no_zero(tmp_path):
    found = marks(tmp_path, "id,hw1\na,\n", {"a.ipynb": None})
    assert found == ([""], "a has no mark in the upload: empty")


def test_a_replaced_mark_and_another_maximum_are_pointed_out(tmp_path):
    roster = b'Identifier,Grade,Maximum Grade\nParticipant 1,"3,00","100,00"\n'
    content, remarks = upload(tmp_path, roster, {MOODLE("A", 1): 17.5})
    assert content == roster.replace(b"3,00", b"17,5")
    assert "had 3,00" in remarks[0] and "out of 100" in remarks[1]


def test_a_column_that_cannot_be_told_must_be_named(tmp_path):
    roster, files = "Student,ID,Homework 2 (5)\nA,7\n", {"a_7_900_a.ipynb": 17.5}
    with pytest.raises(CommandError, match="--column one of 'Student', 'ID', 'Homework 2"):
        upload(tmp_path, roster, files)
    assert upload(tmp_path, roster, files, column="homework 2")[0].endswith(b"A,7,17.5\n")

"""The options for reading a table, its preview, and the notices about what was done."""

import gzip
import unicodedata
from dataclasses import replace

import pytest

from shapley_gui.formats.options import TableKind, TwoModeSide
from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import read_network
from shapley_gui.notices import Topic
from tests.formats.helpers import as_source, read, refusal, said, sketch
from tests.formats.tables.test_tables import MATRICES, TWO_MODE

PATH = "Ada-Bo Bo-Cy"
VALUED = "Ada-Bo:1.5 Bo-Cy:2"
NUMBERED = "1-2 2-3"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, line_end):
    reading = read(f"From,To{line_end}Zoë,Šime{line_end}".encode(encoding))
    assert sketch(reading) == "Zoë-Šime"
    assert ("Windows-1252" in said(reading)) == (encoding == "cp1252")


def test_a_guessed_encoding_can_be_changed():
    data = "From,To\nИван,Олег\n".encode("cp1251")
    assert read(data).notices[0].topic == Topic.IMPORT
    assert sketch(read(data, encoding="cp1251")) == "Иван-Олег"
    assert refusal(data, encoding="utf-8").place == "line 2"
    assert refusal(data, encoding="klingon").options == ("encoding",)


def test_two_ways_to_write_an_accent_are_one_name():
    text = f"From,To\nZoë,Bo\n{unicodedata.normalize('NFD', 'Zoë')},Cy\n"
    assert sketch(read(text)) == "Bo-Zoë Cy-Zoë"


def test_legacy_letters_pasted_into_unicode():
    data = "From,To\nZoë,Иван\n".encode() + "Zoë,Bo\n".encode("cp1252")
    assert sketch(read(data)) == "Bo-Zoë Zoë-Иван"


def test_the_preview_does_not_turn_a_guessed_encoding_into_a_strict_one():
    source = as_source("From,To\nZoë,Иван\n".encode() + "Zoë,Bo\n".encode("cp1252"))
    assert sketch(read_network(source, preview_table(source).options)) == "Bo-Zoë Zoë-Иван"


def test_a_gzip_file_is_unpacked():
    packed = gzip.compress(b"1 2\n2 3\n")
    assert sketch(read(packed, "ties.txt.gz")) == NUMBERED
    assert "cut short" in refusal(packed[:-9]).remedy
    assert "cut short" in refusal(packed + b"3 4\n").remedy


def test_gzip_files_that_were_joined_are_unpacked_whole():
    assert sketch(read(gzip.compress(b"1 2\n") + gzip.compress(b"2 3\n") + bytes(9))) == NUMBERED


def test_the_merging_rule_and_its_counts():
    reading = read("From,To,Weight\nA,B,1\nB,A,4\nA,B,2\nC,C,1\nB,C,-1\nC,D,0\nD,E,\n")
    assert sketch(reading) == "A-B:4 B-C:-1 D-E"
    for part in ("2 repeated ties", "1 pair", "1 loop", "1 listed tie of strength 0", "0 or less"):
        assert part in said(reading)
    assert "No strength is given for 1 tie" in said(reading)


def test_ties_of_strength_zero_stay_without_strengths():
    assert sketch(read("From,To,Weight\nA,B,0\nB,C,high\n", strength="none")) == "A-B B-C"


def test_matrix_notices_count_one_sided_and_unequal_cells():
    reading = read(",A,B,C\nA,0,2,1\nB,5,0,0\nC,0,0,0\n")
    assert sketch(reading) == "A-B:5 A-C"
    assert "1 one-sided cell" in said(reading)
    assert "1 pair with unequal cells" in said(reading)


def test_two_rows_of_one_name_stay_two_vertices():
    reading = read(",Ali,Bo,Ali\nAli,0,1,0\nBo,1,0,1\nAli,0,1,0\n")
    assert reading.network.labels == ("Ali", "Bo", "Ali")
    assert reading.network.ids == ("Ali", "Bo", "Ali (2)")
    assert reading.network.ties.tolist() == [[0, 1], [1, 2]]
    assert "1 duplicate name" in said(reading)


def test_an_unknown_header_is_guessed_aloud_and_can_be_overruled():
    text = "Hehler,Komplize\n" + "".join(f"Hub,Person {k}\n" for k in range(8))
    assert read(text).network.size == 9
    assert "Hehler, Komplize" in said(read(text))
    assert read(text, header_row=0, kind=TableKind.EDGES).network.size == 11


def test_relations_and_directions_in_columns():
    text = (
        "Source,Target,Type,Relation\nA,B,Directed,calls\nB,C,Undirected,pays\nC,D,Directed,Calls\n"
    )
    reading = read(text)
    assert reading.relations == ("calls", "pays")
    assert "direction of 2 ties" in said(reading)
    assert sketch(read(text, relation="PAYS")) == sketch(read(text, relation="2")) == "B-C A D"
    assert refusal(text, relation="kin").options == ("relation",)


def test_columns_are_chosen_by_name_or_number():
    text = "Case,Wer,Wen,Oft\n9,Ada,Bo,1.5\n9,Bo,Cy,2\n"
    assert sketch(read(text, source="wer", target="3", strength="Oft")) == VALUED
    assert refusal(text, source="Wo", target="3").options == ("source",)
    assert refusal(text, source="2", target="2").options == ("source", "target")
    assert refusal(text, header_row=9).options == ("header_row",)


def test_an_ambiguous_figure_is_guessed_aloud():
    text = "From;To;Weight\nAda;Bo;1,250\n"
    assert sketch(read(text)) == "Ada-Bo:1.25"
    assert "thousands" in said(read(text))
    assert sketch(read(text, decimal=".")) == "Ada-Bo:1250"


def test_two_mode_tables_project_onto_either_side():
    for case in ("events", "memberships"):
        assert sketch(read(TWO_MODE[case][0], project=TwoModeSide.COLUMNS)) == "Camp-Trial"


def test_the_preview_shows_titles_and_fills_in_the_guesses():
    preview = preview_table(as_source("Calls\n\nCase;Wer;Wen\n9;Ada;Bo\n9;Bo;Cy\n9;Cy;Ada\n"))
    assert preview.rows[:2] == (("Calls", "", ""), ("Case", "Wer", "Wen"))
    assert preview.row_numbers == (1, 3, 4, 5, 6)
    assert preview.columns == ("Case", "Wer", "Wen")
    options = preview.options
    assert (options.encoding, options.separator, options.header_row) == ("utf-8", ";", 3)
    assert (options.source, options.target, options.strength) == ("2", "3", "none")


def test_the_preview_replaces_a_choice_that_does_not_fit():
    source = as_source("From,To\nAda,Bo\n")
    stale = replace(preview_table(source).options, target="7", header_row=40)
    assert preview_table(source, stale).options == preview_table(source).options


@pytest.mark.parametrize(
    ("text", "options", "notice"),
    [
        ("Ada,Bo\nBo,Cy\n", {}, "no header, so all 2 rows"),
        ("Wer,Wen,Oft\nAda,Bo,2\nBo,Cy,1\n", {}, "line 1 as the header"),
        ("a;b\nb;c;d\n", {"source": "1", "target": "2"}, "words in column 3"),
        ("From,To\nAda,Bo\nADA,Cy\n", {}, "1 name that another matches"),
        ("From,To\nAda,Bo\n# Bo,Cy\n", {}, "1 comment line"),
        ("From,To\nAda,Bo\nCy,\n", {}, "1 row with one name only"),
        ("# Directed graph\n1 2\n2 3\n", {}, "direction of 2 ties"),
        ("% sym unweighted\n% 3 4 4\n1 2\n2 3\n", {}, "announces 3 ties"),
        (",A,B\nA,0,?\nB,?,0\n", {}, "2 cells marked as unknown"),
    ],
)
def test_what_was_done_is_said_with_a_count(text, options, notice):
    assert notice in said(read(text, **options))


def test_a_clean_table_gives_no_notice():
    assert read("Source,Target,Weight\nAda,Bo,1.5\n").notices == ()
    assert read(MATRICES["labelled"][0]).notices == ()


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Source,Target\nAda,Bo\nBo,Cy\nTotal,2\n", "Skipped 1 row below the table"),
        (",Ada,Bo,Cy,Total\nAda,,1,,1\nBo,1,,1,2\nCy,,1,,1\nTotal,1,2,1,4\n", "1 row and 1 column"),
        ("Source,Target,Minutes\nAda,Bo,5\nBo,Cy,0\n", 'went unused ("Minutes")'),
    ],
)
def test_totals_and_unused_numbers_are_left_out_with_a_notice(text, notice):
    reading = read(text)
    assert (reading.network.labels, reading.network.strengths.tolist()) == (
        ("Ada", "Bo", "Cy"),
        [1, 1],
    )
    assert notice in said(reading)

"""Tables as people and programs save them: each gives the network that was meant, or a question."""

import pytest

from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import UnclearTable, VertexTableOnly, read_network
from tests.formats.helpers import as_source, refusal, sketch

PATH = "Ada-Bo Bo-Cy"
VALUED = "Ada-Bo:1.5 Bo-Cy:2"
NUMBERED = "1-2 2-3"

EDGE_LISTS = {
    "Gephi": (
        "Source,Target,Type,Id,Label,Weight\nAda,Bo,Undirected,0,,1.5\nBo,Cy,Undirected,1,,2",
        VALUED,
    ),
    "columns reversed": ("weight,target,source\n1.5,Bo,Ada\n2,Cy,Bo\n", VALUED),
    "capitals and spaces": (" FROM ; TO ; WEIGHT \n Ada ; Bo ; 1,5 \n Bo ; Cy ; 2 \n", VALUED),
    "pandas index": (",source,target,weight\n0,Ada,Bo,1.5\n1,Bo,Cy,2.0\n", VALUED),
    "R write.csv": ('"","V1","V2"\n"1","Ada","Bo"\n"2","Bo","Cy"\n', PATH),
    "R write.table": ('"from" "to" "weight"\n"1" "Ada" "Bo" 1.5\n"2" "Bo" "Cy" 2\n', VALUED),
    "R write.table, numbered": ('"from" "to"\n"1" 5 6\n"2" 6 7\n', "5-6 6-7"),
    "R with tabs": ('"from"\t"to"\n"1"\t"Ada"\t"Bo"\n"2"\t"Bo"\t"Cy"\n', PATH),
    "NodeXL": (",,Visual Properties,\nVertex 1,Vertex 2,Color,Width\nAda,Bo,,\nBo,Cy,,\n", PATH),
    "Neo4j": (":START_ID,:END_ID,:TYPE\nAda,Bo,KNOWS\nBo,Cy,KNOWS\n", PATH),
    "dates as from and to": (
        "Person A,Person B,From,To\nAda,Bo,1990,1995\nBo,Cy,1995,1999\n",
        PATH,
    ),
    "a source of information": ("From,To,Source\nAda,Bo,press\nBo,Cy,court\n", PATH),
    "ids beside labels": ("Source Label,Source,Target Label,Target\nx,Ada,y,Bo\ny,Bo,z,Cy\n", PATH),
    "SNAP": (
        "# Undirected graph: a.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        NUMBERED,
    ),
    "SNAP, comma": ("node_1,node_2\n1,2\n2,3\n", NUMBERED),
    "KONECT with times": ("% sym unweighted\n% 2 3 3\n1 2 1 1199\n2 3 1 1200\n", NUMBERED),
    "KONECT, four by four": (
        "% asym posweighted\n1 2 1 0\n2 3 1 0\n3 4 1 0\n4 1 1 0\n",
        "1-2 1-4 2-3 3-4",
    ),
    "networkx": ("Ada Bo {'weight': 1.5, 'kind': 'a, b'}\nBo Cy {'weight': 2}\n", VALUED),
    "networkx, no data": ("Ada Bo {}\nBo Cy {}\n", PATH),
    "numpy": (
        "1.000000000000000000e+00 2.000000000000000000e+00\n"
        "2.000000000000000000e+00 3.000000000000000000e+00\n",
        NUMBERED,
    ),
    "ends in the middle": (
        "Case,Role,ID,Tie_ID,Year\n9,,1,2,2001\n9,,2,3,2001\n9,,3,1,2002\n9,,3,4,2002\n",
        "1-2 1-3 2-3 3-4",
    ),
    "no header": ("Ada,Bo\nBo,Cy\n", PATH),
    "one tie": ("Ada,Bo", "Ada-Bo"),
    "a star": ("Ada,Bo\nAda,Cy\nAda,Di\n", "Ada-Bo Ada-Cy Ada-Di"),
    "a star's leaves first": ("Bo,Ada\nCy,Ada\nDi,Ada\n", "Ada-Bo Ada-Cy Ada-Di"),
    "a separate pair first": ("Xa,Yo\nAda,Bo\nBo,Cy\n", f"{PATH} Xa-Yo"),
    "a triangle that is square": ("1 2 1\n2 3 1\n3 1 1\n", "1-2 1-3 2-3"),
    "from zero, square": ("0 1 1\n1 2 1\n2 0 1\n", "0-1 0-2 1-2"),
    "two by two": ("0 1\n1 2\n", "0-1 1-2"),
    "names like a header": ("v1,v2\nv3,v4\nv4,v5\n", "v1-v2 v3-v4 v4-v5"),
    "letters like a header": ("u,v\nv,w\n", "u-v v-w"),
    "x is a name": ("a,x\nx,y\ny,n\n", "a-x n-y x-y"),
    "a person called To": ("From,To\nAda,To\nTo,Cy\n", "Ada-To Cy-To"),
    "no-break spaces": ("From,To\nAda\u00a0L,Bo\nAda L,Cy\n", "Ada L-Bo Ada L-Cy"),
    "two ties that look like a matrix": ("0 1\n2 0\n", "0-1 0-2"),
    "first ends that repeat the first row": ("6 5\n6 0\n5 0\n", "0-5 0-6 5-6"),
    "hashtags": ("#a,#b\n#b,#c\n", "#a-#b #b-#c"),
    "hashtags and spaces": ("#a #b\n#b #c\n", "#a-#b #b-#c"),
    "comment between ties": ("#about\n1 2\n# more\n2 3 # why\n", NUMBERED),
    "header in a comment": ("# target,source,weight\nAda,Bo,1.5\nBo,Cy,2\n", VALUED),
    "unknown header over numbers": ("Anrufer,Angerufener,Anrufe\nAda,Bo,1.5\nBo,Cy,2\n", VALUED),
    "a year is no strength": ("From,To,Year\nAda,Bo,1999\nBo,Cy,2001\n", PATH),
    "a type without a header": ("Ada,Bo,friend\nBo,Cy,kin\n", PATH),
    "Excel's separator line": ("sep=;\nFrom;To\nAda;Bo\nBo;Cy\n", PATH),
    "bars": ("Ada|Bo|1.5\nBo|Cy|2\n", VALUED),
    "spaces and decimal commas": ("Ada Bo 1,5\nBo Cy 2,0\n", VALUED),
    "commas in names": (
        "Lind, A.;Berg, B.\nBerg, B.;Cy, C.\n",
        "Berg, B.-Cy, C. Berg, B.-Lind, A.",
    ),
    "semicolons in notes": ("from,to,note\nAda,Bo,a;b\nBo,Cy,c;d\n", PATH),
    "a note of two lines": ('from,to,note\nAda,Bo,"met,\ntwice"\nBo,Cy,\n', PATH),
    "quoted decimal commas": ('from,to,weight\nAda,Bo,"1,5"\nBo,Cy,2\n', VALUED),
    "thousands": ("from;to;weight\nAda;Bo;1.200\nBo;Cy;2,5\n", "Ada-Bo:1200 Bo-Cy:2.5"),
    "empty rows and columns": (",,,\n,From,,To\n\n,Ada,,Bo\n,,,\n,Bo,,Cy\n", PATH),
    "details above": ("Case,12\nExported,May\n\nFrom,To\nAda,Bo\nBo,Cy\n", PATH),
    "group names above the header": (
        "Parteien,,Angaben,\nWer,Wen,Wann,Wo\nAda,Bo,2003-01-01,Graz\nBo,Cy,2003-01-02,Graz\n",
        PATH,
    ),
    "copied from a chat": ("```csv\nFrom,To\nAda,Bo\nBo,Cy\n```\n", PATH),
    "title, no header": ("Who called whom\nAda,Bo\nBo,Cy\n", PATH),
    "title over spaces": ("Who called whom\n1 2\n2 3\n", NUMBERED),
    "totals": ("From,To,Weight\nAda,Bo,1.5\nBo,Cy,2\nTotal,,3.5\n", VALUED),
    "units": ("From,To,Weight\n,,hours\nAda,Bo,1.5\nBo,Cy,2\n", VALUED),
    "footnote": ("From,To\nAda,Bo\nBo,Cy\n\nSource: court files\n", PATH),
    "joined files": ("From,To\nAda,Bo\nFrom,To\nBo,Cy\n", PATH),
    "vertices without ties": ("From,To\nAda,Bo\nDi,\nBo,Cy\n,Ed\n", f"{PATH} Di Ed"),
    "whole numbers": ("from,to\n1,2.0\n2,3.0\n", NUMBERED),
    "exponents": ("from,to\n1.2E+01,1e+05\n100000,12\n", "100000-12"),
    "not whole numbers": ("from,to\n1.0,1.1\n1.10,1\n", "1-1.10 1.0-1.1"),
    "letter case": ("From,To\nAda,Bo\nBO,Cy\n", PATH),
    "letters that differ in case": ("From,To\na,b\nA,b\n", "A-b a-b"),
    "whole lines quoted": ('"From,To"\n"Ada,Bo"\n"Bo,Cy"\n', PATH),
}

MATRICES = {
    "labelled": (",Ada,Bo,Cy\nAda,0,1.5,0\nBo,1.5,0,2\nCy,0,2,0\n", VALUED),
    "a word in the corner": ("From/To;Ada;Bo;Cy\nAda;;1,5;\nBo;1,5;;2\nCy;;2;\n", VALUED),
    "no corner": ("Ada Bo Cy\nAda 0 1 0\nBo 1 0 1\nCy 0 1 0\n", PATH),
    "columns in another order": (",Cy,Ada,Bo\nAda,0,0,1\nBo,1,1,0\nCy,0,0,1\n", PATH),
    "columns in capitals": (",ADA,BO,CY\nAda,0,1,0\nBo,1,0,1\nCy,0,1,0\n", PATH),
    "a misspelt column": (",Ada,Bo,Ci\nAda,0,1,0\nBo,1,0,1\nCy,0,1,0\n", PATH),
    "numbered columns": (",1,2,3\nAda,0,1,0\nBo,1,0,1\nCy,0,1,0\n", PATH),
    "numbered": (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", NUMBERED),
    "numbered, by R": ('"","X1","X2","X3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', NUMBERED),
    "only column names": ("Ada,Bo,Cy\n0,1,0\n1,0,1\n0,1,0\n", PATH),
    "only column numbers": ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
    "only row names": ("Ada,0,1,0\nBo,1,0,1\nCy,0,1,0\n", PATH),
    "bare": ("0 1 0\n1 0 1\n0 1 0\n", NUMBERED),
    "bare, valued": ("0,2,0,0\n2,0,3,0\n0,3,0,0\n0,0,0,0\n", "1-2:2 2-3:3 4"),
    "bare, ones on the diagonal": ("1 1 0\n1 1 1\n0 1 1\n", NUMBERED),
    "bare, with blanks": (",1,,\n1,,1,\n,1,,1\n,,1,\n", "1-2 2-3 3-4"),
    "bare upper half with blanks": ("0,1,0\n,0,1\n,,0\n", NUMBERED),
    "bare lower triangle": ("0\n1 0\n0 1 0\n", NUMBERED),
    "bare lower triangle, commas": ("0\n1,0\n0,1,0\n", NUMBERED),
    "bare upper triangle": ("0 1 0\n0 1\n0\n", NUMBERED),
    "no diagonal": ("1\n0 1\n0 0 1\n", "1-2 2-3 3-4"),
    "lower triangle": (",Ada,Bo,Cy\nAda\nBo,1\nCy,0,1\n", PATH),
    "upper triangle, spaces": ("Ada Bo Cy\nAda 0 1 0\nBo 0 1\nCy 0\n", PATH),
    "R's distances": (",Ada,Bo,Cy\nBo,1,,\nCy,0,1,\nDi,0,0,1\n", f"{PATH} Cy-Di"),
    "marks": ("Name,Ada,Bo,Cy\nAda,-,yes,no\nBo,X,-,TRUE\nCy,,✓,-\n", PATH),
    "totals": (",Ada,Bo,Cy,Total\nAda,0,1,0,1\nBo,1,0,1,2\nCy,0,1,0,1\nTotal,1,2,1,4\n", PATH),
    "title and margins": (
        "Cell 4,,,,\n,,,,\n,,Ada,Bo,Cy\n,Ada,0,1,0\n,Bo,1,0,1\n,Cy,0,1,0\n",
        PATH,
    ),
    "trailing separators": (",Ada,Bo,Cy,\nAda,0,1,0,\nBo,1,0,1,\nCy,0,1,0,\n", PATH),
    "an empty column inside": (",Ada,,Bo,Cy\nAda,0,,1,0\nBo,1,,0,1\nCy,0,,1,0\n", PATH),
    "bare, an empty column inside": ("0,,1,0\n1,,0,1\n0,,1,0\n", NUMBERED),
    "a vertex without a name": (",,Bo,Cy\n,0,1,0\nBo,1,0,1\nCy,0,1,0\n", "1-Bo Bo-Cy"),
    "a column of roles": (
        "Name,Role,Ada,Bo,Cy\nAda,cook,0,1,0\nBo,cook,1,0,1\nCy,spy,0,1,0\n",
        PATH,
    ),
    "letters that start like PACE": ("p q r s\n0 1 0 0\n1 0 0 0\n0 0 0 0\n0 0 0 0\n", "p-q r s"),
    "a person called NA": (",Ada,NA\nAda,0,1\nNA,1,0\n", "Ada-NA"),
    "names that are header words": (",i,j,k\ni,0,1,0\nj,1,0,1\nk,0,1,0\n", "i-j j-k"),
    "numbers and names": ("No,Name,Ada,Bo,Cy\n1,Ada,0,1,0\n2,Bo,1,0,1\n3,Cy,0,1,0\n", PATH),
}

TWO_MODE = {
    "events": ("Name,Camp,Trial\nAda,1,0\nBo,1,1\nCy,0,1\n", PATH),
    "marks": (",Camp,Trial\nAda,x,\nBo,x,x\nCy,,x\n", PATH),
    "years": ("Who,2001,2002,2003,2004\nAda,1,1,0,0\nBo,1,1,1,0\nCy,0,0,1,0\n", "Ada-Bo:2 Bo-Cy"),
    "square": (",E1,E2,E3\nAda,1,0,0\nBo,1,1,0\nCy,0,1,1\n", PATH),
    "numbered people": ("Person,Camp,Trial\n1,1,0\n2,1,1\n3,0,1\n", NUMBERED),
    "memberships": ("Person,Event\nAda,Camp\nBo,Camp\nBo,Trial\nCy,Trial\nCy,Trial\n", PATH),
    "KONECT": ("% bip unweighted\n1 1\n2 1\n2 2\n3 2\n", NUMBERED),
}
TABLES = {
    f"{kind}: {name}": (kind, *case)
    for kind, cases in (("Edge list", EDGE_LISTS), ("Adjacency", MATRICES), ("", TWO_MODE))
    for name, case in cases.items()
}


@pytest.mark.parametrize("case", TABLES)
def test_a_clear_table_opens_at_once_and_its_preview_agrees(case):
    kind, text, expected = TABLES[case]
    source = as_source(text)
    reading = read_network(source)
    assert sketch(reading) == expected
    assert reading.is_table
    assert reading.format.startswith(kind or ("Two-mode", "List of memberships"))
    assert sketch(read_network(source, preview_table(source).options)) == expected


UNCLEAR = {
    "numbered rows": ("Nr,Wer,Wen\n1,Ada,Bo\n2,Bo,Cy\n3,Cy,Ada\n", "source"),
    "a column lost": ("Target,Weight\nBo,2\nCy,1\nCy,3\n", "kind"),
    "prose": ("Dear Ada\nI hope that you are well.\nYours as ever\nBo\n", "source"),
    "a comma in one name": ("Ada,Bo\nBo,Cy\nLind, K.,Bo\n", "source"),
    "full names": ("Ada Lind\nBo Berg\nCyril Moss\n", "kind"),
    "a matrix cut short": (",Ada,Bo,Cy,Di\nAda,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\n", "kind"),
    "a bare matrix cut short": ("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "kind"),
    "counts by event": ("Who,Camp,Trial,Trip\nAda,3,0,1\nBo,1,2,0\nCy,0,1,5\nDi,0,0,1\n", "kind"),
    "numbered people and events": (",1,2,3\n1,1,0,0\n2,1,1,0\n3,0,1,1\n4,0,0,1\n5,1,0,1\n", "kind"),
    "people and places": ("Name,Mosque\nAda,North\nBo,North\nBo,South\nCy,South\n", "kind"),
}


@pytest.mark.parametrize("case", UNCLEAR)
def test_an_unclear_table_asks_and_names_the_option(case):
    text, option = UNCLEAR[case]
    error = refusal(text)
    assert isinstance(error, UnclearTable)
    assert option in error.options


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\n1,Ada\n2,Bo\n",
        "id,weight\n1,2\n2,1\n3,1\n",
        "Ada,2\nBo,1.5\nCy,1\n",
        "Name,Role\nAda,leader\nBo,courier\n",
        "Name,Group\nAda,North\nBo,North\nCy,South\n",
        ",Age,Arrests,Trips\nAda,31,1,0\nBo,24,0,2\n",
        "Id,Label,Born,Died\n1,Ada,1950,1990\n2,Bo,1990,2001\n",
        "Id,Label,modularity_class\n0,Ada,1\n1,Bo,0\n2,Cy,1\n",
        "ID,1990,1995\n" + "".join(f"{100 + k},{k % 3},{k % 2}\n" for k in range(12)),
        "Name,Male,Weight\nAda,0,1\nBo,1,1\n",
        "rank,id,label,weight,shapley_conn,shapley_wconn2\n1,2,2,1,0.5,1.5\n2,1,1,1,0,1\n"
        "3,3,3,1,0,1\n",
    ],
)
def test_a_vertex_table_is_not_taken_for_a_network(text):
    assert isinstance(refusal(text), VertexTableOnly)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("from,to,weight\nAda,Bo,1\nBo,Cy,high\n", 3, '"high"'),
        ("from,to,weight\nAda,Bo,NaN\n", 2, '"NaN"'),
        ("Ada,Bo,1\n\nBo,Cy,inf\nCy,Di,2\n", 3, '"inf"'),
        ("Ada,Bo,high\nBo,Cy,1\nCy,Di,2\n", 1, '"high"'),
        ("from,to\nAda,Bo\nLind, K.,Bo\n", 3, "more cells"),
        ("from,to,weight\nAda,Bo,1,5\nBo,Cy,2,5\n", 2, "more cells"),
        ("from,to\nAda,Bo\nBo,Cy\nC", 4, "only one end"),
        ('from,to\nAda,"Bo\nBo,Cy\n', 2, "quotation mark"),
        ('from,to\nAda,"Bo\nBo,Cy\nCy,"Di\nDi,Ed\n', 2, "quotation mark"),
        (",Ada,Bo,Cy\nAda,0,1,0\nBo,1,0,oops\nCy,0,1,0\n", 3, '"oops"'),
        (",Ada,Bo,Cy\nAda,0,1,0\nBo,1,0,1\nCy,0", 4, "fewer"),
        (",Ada,Bo,Cy\nAda,0,1,0\nBo,1,0,1,1\nCy,0,1,0\n", 3, "more cells"),
        ("from,to\n", 1, "no ties"),
        ("Ada\nBo\nCy\n", 1, "one column"),
    ],
)
def test_a_faulty_table_is_refused_with_its_line(text, line, cause):
    error = refusal(text, "ties.csv")
    assert (error.file, error.place) == ("ties.csv", f"line {line}")
    assert cause in error.cause

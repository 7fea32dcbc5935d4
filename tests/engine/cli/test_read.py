import argparse

import pytest

from engine.cli import read
from engine.errors import InputError


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        parser = argparse.ArgumentParser()
        read.configure(parser)
        read.execute(parser.parse_args([str(tmp_path / "a.csv"), *options]))
        return capsys.readouterr()

    return run


def test_prints_tidy_csv_that_reads_back_the_same(run):
    printed = run("Município;Idade;Sexo;2021\nÁgueda;85+;H;1234,5 *\nÁgueda;0-4;Total;-\n").out
    assert printed.splitlines() == [
        "area,area_name,year,sex,age_from,age_to,category,value,flag",
        "0101,Águeda,2021,male,85,,,1234.5,*",
        "0101,Águeda,2021,,0,4,,,-",
    ]
    assert run(printed).out == printed


def test_an_unresolved_name_is_printed_with_no_code_and_a_warning(run):
    out, err = run("Município;2021\nLagoa;1\n")
    assert out.splitlines()[1] == ",Lagoa,2021,,,,,1,"
    assert '--answer "area:Lagoa=VALUE"' in err
    assert run("Município;2021\nLagoa;1\n", "--answer", "area:Lagoa=4201").out.splitlines()[1].startswith("4201,")


def test_figures_that_read_either_way_are_not_printed(run):
    with pytest.raises(InputError, match="decimal mark"):
        run("Município;2021\nPorto;1.234\n")


def test_a_label_is_never_a_formula(run):
    assert ",'=1+1," in run("Município;Tipo;2021\nPorto;=1+1;1\n").out


def test_a_malformed_or_needless_answer_is_pointed_out(run):
    with pytest.raises(InputError, match="ID=VALUE"):
        run("Município;2021\nPorto;1\n", "--answer", "2021")
    assert "“yaer” was not needed" in run("Município;2021\nPorto;1\n", "--answer", "yaer=2021").err

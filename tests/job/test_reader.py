import random
import re

import pytest

from camgen.job.reader import read_job
from camgen.model.errors import InputError
from tests.support.jobs import MINIMAL, ROOT, SAMPLES, SATELLITE

CLEAN = SATELLITE.read_text(encoding="utf-8")
RUSSIAN = "Сателлит редуктора"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **overrides):
        path = tmp_path / "job.toml"
        path.write_bytes(text.encode(encoding))
        return read_job(path, overrides)

    return read


def refusal(read, text):
    with pytest.raises(InputError) as caught:
        read(text)
    return str(caught.value)


def line_of(text, words):
    return text[: text.index(words)].count("\n") + 1


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1251"])
def test_any_editor_gives_the_same_job(read, encoding, newline):
    text = f'# Заготовка уже расточена\nname = "{RUSSIAN}"\n{CLEAN}'
    clean, saved = read(text), read(text.replace("\n", newline), encoding)
    assert (saved.keys, saved.parameters) == (clean.keys, clean.parameters)
    assert saved.keys.name == RUSSIAN


@pytest.mark.parametrize("encoding", ["cp1252", "cp866", "koi8_r", "shift_jis"])
def test_a_comment_in_any_code_page_is_harmless(read, encoding):
    comment = "# Ø96, geprüft" if encoding == "cp1252" else "# Заготовка"
    assert read(f"{comment}\n{CLEAN}", encoding).parameters == read(CLEAN).parameters


@pytest.mark.parametrize(("name", "encoding"), [("Scheibe Ø96", "cp1252"), ("Koło zębate, część", "cp1250")])
def test_a_few_accented_letters_keep_their_code_page(read, name, encoding):
    assert read(f'name = "{name}"\n{CLEAN}', encoding).keys.name == name


def test_choices_take_any_letter_case(read):
    text = CLEAN.replace('= "steel"', '= "Cast Iron"').replace('= "satellite"', '= "SATELLITE"')
    job = read(text.replace('= "haas"', '= "HAAS"').replace('= "flat"', '= "Flat"'))
    assert (job.keys.stock.material, job.keys.part, job.keys.tools["mill"].kind) == (
        "cast-iron",
        "satellite",
        "flat",
    )


@pytest.mark.parametrize(
    ("good", "typed", "cause", "mended"),
    [
        ("eccentricity = 2.5", "eccentricity = 2,5", "decimal comma", "eccentricity = 2.5"),
        ("eccentricity = 2.5", 'eccentricity = "2,5"', "decimal comma", "eccentricity = 2.5"),
        ("eccentricity = 2.5", "eccentricity = 2,5 мм", "decimal comma and a unit", "eccentricity = 2.5"),
        ("thickness = 8", "thickness = 8mm", "unit", "thickness = 8"),
        ("thickness = 8", 'thickness = "8 mm"', "unit", "thickness = 8"),
        ("thickness = 8", "thickness = 0.5 in", "unit", "thickness = 12.7"),
        ("thickness = 8", "thickness = 8\u00a0mm", "unit", "thickness = 8"),
        ("thickness = 8", "thickness = 0,5 дюйма", "decimal comma and a unit", "thickness = 12.7"),
        ("stepdown = 2", "rpm = 3,000", "comma", "rpm = 3.000 or, if the comma parts thousands: rpm = 3000"),
        ("thickness = 8", 'thickness = 1 1/4"', "fraction and a unit", "thickness = 31.75"),
        ("thickness = 8", "thickness: 8", "colon", "thickness = 8"),
        ("diameter = 96", "diameter = Ø96", "diameter sign", "diameter = 96"),
        ("stepdown = 2", "feed = 10 ipm", "unit", "feed = 254"),
        ("stepdown = 2", "rpm = 3 000 об/мин", "space in the number and a unit", "rpm = 3000"),
        ("stepdown = 2", "stepdown = .5mm", "point", "stepdown = 0.5"),
        ("base = { diameter = 80 }", "clamps.angles = [45°, 225°]", "unit", "clamps.angles = [45, 225]"),
        ("[stock]", "[stock", "bracket", "[stock]"),
        ("stepover = 0.5", "stepover = .5", "point", "stepover = 0.5"),
        ("{ diameter = 80 }", "{ diameter = 80,5 }", "decimal comma", "base = { diameter = 80.5 }"),
        ('kind = "flat"', "kind = flat", "not in quotes", 'kind = "flat"'),
        ('kind = "flat"', "kind = “flat”", "typographic", 'kind = "flat"'),
        ("holes_done = true", "holes_done = True", "capitals", "holes_done = true"),
    ],
)
def test_a_slip_is_named_and_mended(read, good, typed, cause, mended):
    message = refusal(read, CLEAN.replace(good, typed))
    assert f"line {line_of(CLEAN, good)}:" in message
    assert cause in message
    assert f"Write: {mended}" in message
    assert len(message.splitlines()) == 1


@pytest.mark.parametrize("typed", ["elastic_modulus = 210 GPa", 'elastic_modulus = "210 GPa"'])
def test_a_unit_that_is_not_known_is_never_just_dropped(read, typed):
    message = refusal(read, CLEAN.replace("teeth = 11", f"teeth = 11\n{typed}"))
    assert "the unit GPa" in message and "Write" not in message
    assert len(message.splitlines()) == 1


def test_a_mended_line_is_in_the_jobs_units(read):
    text = (
        '# see [stock]\nunits = "in"\n' + MINIMAL.read_text(encoding="utf-8") + "\n[cut]\nstepover = 1.27 mm"
    )
    assert "Write: stepover = 0.05" in refusal(read, text)


@pytest.mark.parametrize(
    "paste",
    [
        lambda text: text.replace(" = ", "\u00a0=\u202f").replace("\n[", "\n\u200b["),
        lambda text: f"```toml\n{text}```\n",
        lambda text: re.sub(r"= ([\d.]+|true)", r'= "\1"', text),
        lambda text: text.replace('= "steel"', '= "\uff53teel\u00a0"'),
    ],
    ids=["odd spaces", "code fence", "quoted values", "wide letters"],
)
def test_pasted_text_gives_the_same_job(read, paste):
    clean, pasted = read(CLEAN), read(paste(CLEAN))
    assert (pasted.keys, pasted.parameters) == (clean.keys, clean.parameters)


def test_a_name_keeps_its_own_spaces_and_may_be_a_number(read):
    assert read(f'name\u00a0= "a\u00a0#\\"\u00a0"\n{CLEAN}').keys.name == 'a\u00a0#"\u00a0'
    assert read(f"name = 4711\n{CLEAN}").keys.name == "4711"


@pytest.mark.parametrize(
    ("given", "layers"), [("cam", ("cam",)), (0, ("0",)), ([0, "a"], ("0", "a")), ("[a b, c]", ("a b", "c"))]
)
def test_layers_need_no_quotes_on_the_command_line(given, layers):
    assert read_job(SAMPLES / "plate-cam.toml", {"drawing.layers": given}).parameters.layers == layers


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("a = 1\n" * 20_000, "100,000 characters"),
        ("#" * 10_001, "10,000 characters"),
        ("a" + ".a" * 32 + " = 1", "32 parts"),
        ("".join(f"[tools.t{number}]\ndiameter = 8\n" for number in range(200)), "limit of 200"),
        ("[workholding.clamps]\nangles = [" + "1," * 1001 + "]", "limit of 1000"),
    ],
    ids=range(5),
)
def test_a_job_past_a_limit_is_told_the_limit(read, text, limit):
    assert limit in refusal(read, CLEAN + text)


def test_all_mistakes_come_at_once(read):
    text = CLEAN.replace("eccentricity = 2.5", "eccentricity = 2,5").replace("stepover", "step_over")
    text = text.replace("flutes = 4", "flutes = 4.5").replace("thickness = 8", "thickness = -8")
    text = text.replace('= "haas"', '= "mazak"')
    message = refusal(read, text.replace("pin_diameter = 10\n", "").replace('= "steel"', '= "wood"'))
    for words in (
        "decimal comma",
        "cut.step_over: unknown key. Did you mean stepover?",
        "tools.mill.flutes: 4.5 must be a whole number",
        "cycloidal.thickness: -8 must be at least",
        "cycloidal.pin_diameter: missing",
        "machine.post",
        'stock.material: "wood" must be one of: steel',
    ):
        assert words in message


def test_a_line_that_cannot_be_mended_is_one_mistake(read):
    assert len(refusal(read, CLEAN.replace("teeth = 11", "teeth = 11 12")).splitlines()) == 1


def test_paths_start_from_the_job_and_take_any_script(tmp_path):
    folder = tmp_path / "мои задания" / "посты 1"
    folder.mkdir(parents=True)
    (folder / "станок 2.toml").write_bytes((ROOT / "posts" / "grbl.toml").read_bytes())
    text = 'part = "outline"\nmachine.post = "посты 1/станок 2.toml"\n'
    text += '[drawing]\nfile = "../диск 3.dxf"\nthickness = 1'
    (folder.parent / "job.toml").write_text(text, "cp1251")
    job = read_job(folder.parent / "job.toml", {})
    assert {folder / "станок 2.toml", tmp_path / "диск 3.dxf"} <= {path.resolve() for path in job.sources}


@pytest.mark.parametrize(
    ("key", "value", "limit"),
    [("cycloidal.teeth", 10**9, "at most 1000"), ("cut.stepover", 1e-9, "at least 0.01")],
)
def test_an_absurd_value_is_refused_as_it_is_read(key, value, limit):
    with pytest.raises(InputError, match=f"{key}: .* {limit}"):
        read_job(SATELLITE, {key: value})


@pytest.mark.parametrize("value", [float("nan"), float("inf"), -1, 0, True, "wide", [1], {"a": 1}, 10**400])
def test_an_unusable_value_names_its_key(value):
    with pytest.raises(InputError, match=r"\(--set\): cut\.stepover"):
        read_job(SATELLITE, {"cut.stepover": value})


def test_an_inch_job_is_converted_once_and_keeps_counts_and_defaults():
    job = read_job(MINIMAL, {"units": "Inch", "cycloidal.thickness": 0.5, "cut.feed": 10, "cut.rpm": 900})
    assert (job.parameters.thickness, job.keys.cut.feed, job.keys.cut.rpm) == (12.7, 254, 900)
    assert (job.parameters.teeth, job.keys.cut.breakthrough, job.program_units) == (11, 0.5, "inch")


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"format": 2}, "Update camgen"),
        ({"format": "2"}, "Update camgen"),
        ({"part": "satelite"}, "Did you mean satellite"),
        ({"part": 12}, 'has no part "12"'),
        ({"machine.post": "mazak"}, "fanuc, grbl, haas, linuxcnc"),
        ({"machine.limits": "mine.toml"}, "machine.limits: .*mine.toml: cannot be read"),
        ({"tools.other.diameter": 6, "tools.other.number": 1}, "tools.other.number: 1 is tools.mill's"),
        ({"tools.mill.stickout": 10}, "tools.mill.stickout"),
        ({"stock.width": 100}, "round or rectangular"),
        ({"part.name": "x"}, "not a table"),
    ],
)
def test_contradictions_are_refused(overrides, words):
    with pytest.raises(InputError, match=words):
        read_job(SATELLITE, overrides)


@pytest.mark.parametrize(
    "text", ["", "\x00\x01\x02" * 9, "a = " + "[" * 5000, "a = " + "9" * 5000, "#\n" * 600_000], ids=range(5)
)
def test_what_is_no_job_is_refused_by_name(read, text):
    assert "job.toml" in refusal(read, text)


def test_damaged_jobs_are_read_or_refused_but_never_crash(read):
    chance, refused = random.Random(1), 0
    for _ in range(300):
        letters = list(CLEAN)
        for _ in range(chance.randint(1, 6)):
            letters[chance.randrange(len(letters))] = chance.choice(["", *"[]{}=,.\"'#\n-e9я\\"])
        try:
            assert read("".join(letters)).parameters.teeth >= 2
        except InputError as error:
            assert "job.toml" in str(error)
            refused += 1
    assert 100 < refused < 300

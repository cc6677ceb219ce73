"""A host without a run, for testing the preprocessor alone. Its $-variables hold integers."""

from formc.transpiler.preprocessor import Preprocessor, Sources, Unknown
from formc.transpiler.preprocessor.calculator import evaluate
from formc.transpiler.source import SourceStatement


class FakeHost:
    def __init__(self):
        self.printed = ""
        self.faults = []
        self.dollars = {}
        self.settings = {}
        self.instructions = []

    def output(self, text):
        self.printed += text

    def message(self, text):
        self.output(text + "\n")

    def fault(self, error):
        self.faults.append(str(error))
        self.message(str(error))

    def flush(self):
        pass

    def limit_time(self, seconds, expire):
        pass

    def setting(self, name, value):
        self.settings[name] = value

    def variable(self, name):
        return None

    def dollar_text(self, name, factor):
        return self.dollars.get(name)

    def assign_dollar(self, statement):
        name, _, value = statement.text.partition("=")
        self.dollars[name.strip()] = str(evaluate(value))

    def query(self, function, name):
        return int(name in self.dollars)

    def terms(self, expression):
        return None

    def render(self, pieces, newline, deliver):
        return "".join(self.dollars[piece.text] if piece.code else piece.text for piece in pieces) + "\n" * newline

    def instruction(self, name, text, location):
        self.instructions.append((name, text))


class IgnorantHost(FakeHost):
    """Knows no value of the run, as in `formc -o`."""

    def _unknown(self, *arguments):
        raise Unknown

    dollar_text = assign_dollar = query = terms = _unknown


def statements_of(preprocessor):
    """The text of each item, with a dot before the kind of a module's end."""
    try:
        return [item.text if isinstance(item, SourceStatement) else f".{item.kind}" for item in preprocessor]
    finally:
        preprocessor.close()


def preprocess(program, quiet=True, **options):
    """The statements before `.end`, and the host."""
    host = FakeHost()
    sources = Sources("main.frm", embedded={"main.frm": program + "\n.end\n"})
    return statements_of(Preprocessor(sources, host, quiet=quiet, **options))[:-1], host

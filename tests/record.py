"""Record what FORM prints for test programs: `python tests/record.py tests/programs/area/name.frm ...`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))
from running import form_command, run_in_copy

if __name__ == "__main__":
    for program in map(Path, sys.argv[1:]):
        program.with_suffix(".out").write_text(run_in_copy(form_command(), program), "latin-1")

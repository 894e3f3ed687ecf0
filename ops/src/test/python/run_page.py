"""Runs the sh and python blocks of a Markdown page, in order, in the working folder."""
import re
import subprocess
import sys
from pathlib import Path

names = {}
for language, code in re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", Path(sys.argv[1]).read_text()):
    if language == "sh":
        subprocess.run(["sh", "-ec", code], check=True)
    elif language == "python":
        exec(code, names)
        sys.stdout.flush()

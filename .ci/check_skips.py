"""Fails if any test skipped for another reason than the lack of Docker."""
import sys
from pathlib import Path
from xml.etree import ElementTree


def main() -> int:
    ran = 0
    skipped: list[str] = []
    for report in sorted(Path().glob("*/target/surefire-reports/TEST-*.xml")):
        for case in ElementTree.parse(report).iter("testcase"):
            skip = case.find("skipped")
            if skip is None:
                ran += 1
                continue
            reason = (skip.get("message") or skip.text or "no reason").strip().splitlines()[0]
            skipped.append(f"{case.get('classname')}.{case.get('name')}: {reason}")
    unexpected = [line for line in skipped if "Docker" not in line]
    for line in unexpected:
        print(f"must not skip in CI: {line}")
    print(f"{ran} passed, {len(unexpected)} failed, {len(skipped) - len(unexpected)} skipped")
    return 1 if unexpected or ran == 0 else 0


if __name__ == "__main__":
    sys.exit(main())

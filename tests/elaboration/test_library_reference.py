"""docs/library.md lists exactly the members that the library has."""
import re

import harness


class Reference(harness.TestCase):
    def test_every_member_is_documented(self):
        sections = (harness.ROOT / "docs/library.md").read_text().split("\n## ")[1:]
        documented = {section.split()[0]: sorted(re.findall(r"`(\w+)`", " ".join(
            re.findall(r"^\| (`.*?) \|", section, re.M)))) for section in sections}
        declared = {path.stem: sorted(re.findall(r"^(?:primitive )?(?:val|fun|module) ([a-z]\w*)",
                                                 path.read_text(), re.M))
                    for path in (harness.ROOT / "front/library").glob("*.gm")}
        self.assertEqual(documented, declared)

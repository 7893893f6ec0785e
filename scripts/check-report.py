#!/usr/bin/env python3
"""Types into the page of `lexgen report` in headless Chromium, and compares its tokens with `lexgen run`.

Leaves a screenshot in target/report.png. Set CHROMIUM if the browser is not on the PATH.
"""

import html
import json
import os
import pathlib
import re
import subprocess
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
LEXGEN = ROOT / "target/debug/lexgen"
SPEC = r"""
skip r"[ \n]+";
Heading = r"^#+";
Name = r"\p{L}+";
Call = r"\p{L}+", followed_by(r" *\(");
Hex = r"[0-9a-f]+";
Markup = "</script><img src=x onerror=document.title='broken'>" | "<!--" | "@@name@@";
Comment = "/*" !(any* "*/" any*) "*/";
Sign = r"[()#]";
Quote = "'", push(Text);
Close = "}", pop;
mode Text { Chunk = r"[^'{]+"; Open = "{", push(Main); Unquote = "'", pop; }
eof End;
"""
TEXT = "# 変数 f (12) # /* 😀 */ } 'a {b} c' </script><img src=x onerror=document.title='broken'> €\n##"
TYPING = """<script>
const box = document.getElementById("input");
for (const c of %s) { box.value += c; box.dispatchEvent(new Event("input")); }
</script>"""


def browse(page: pathlib.Path, *arguments: str) -> str:
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync".split()
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = [os.environ.get("CHROMIUM", "chromium"), *flags, f"--user-data-dir={page.parent / 'profile'}", *arguments, page.as_uri()]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


def main() -> None:
    subprocess.run(["cargo", "build", "-q", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name:
        spec, page = pathlib.Path(name, "<b>&tokens.lex"), pathlib.Path(name, "report.html")
        spec.write_text(SPEC)
        report = subprocess.run([LEXGEN, "report", spec], capture_output=True, text=True, check=True).stdout
        page.write_text(report.replace("</body>", TYPING % json.dumps(TEXT).replace("<", r"\u003c") + "</body>"))
        dom = browse(page, "--dump-dom")
        browse(page, f"--screenshot={ROOT / 'target/report.png'}", "--window-size=1100,2000")
        tokens = json.loads(subprocess.run([LEXGEN, "run", spec, "--format", "json"], input=TEXT, capture_output=True, text=True, check=True).stdout)
    shown = [(kind, html.unescape(text)) for kind, text in re.findall(r'<div class="token[^"]*"><b>(\w+)</b><span class="\w*">([^<]*)</span>', dom)]
    assert shown == [(token["kind"], token["text"]) for token in tokens], shown
    assert '<span class="comment">/* 😀 */</span>' in dom
    assert "<img" not in dom and "<title>&lt;b&gt;&amp;tokens.lex - lexgen</title>" in dom
    assert dom.count("<svg") == 13 and "warning[overlap]" in dom
    assert not re.search(r'(src|href)="', report)
    print(f"the page shows the same {len(shown)} tokens as `lexgen run`")


if __name__ == "__main__":
    main()

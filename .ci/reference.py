"""Prints docs/reference.md, which is the public headers laid out for reading.

Usage: reference.py HEADER...

A header is read as its opening comment and then sections, each begun by a comment of dashes. In a
section, an entry is a comment and the declarations up to the next blank line or comment. A comment
line that is indented and starts with a status gives that status's cause. An empty line must set
such a list apart, or the formatter may run it into the prose.
"""
import os
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

INTRODUCTION = """# Reference

<!-- Generated from include/karri/*.h by `make reference`. Edit the headers, not this page. -->

Every call, type and constant of the C library. [The tutorial](tutorial.md) and
[embedding.md](embedding.md) show them in use, and [the glossary](glossary.md) explains the words.
"""

# What makes the file a header for C and C++, and declares nothing for a host.
PLUMBING = re.compile(
    r'^#ifdef __cplusplus\n.*\n#endif$|^#(if|el|endif|include|define KARRI_(API|\w+_H)\b).*', re.M)
COMMENT = re.compile(r"/\*.*?\*/", re.S)
PIECE = re.compile(r"""
    (?P<gap>\n\s*\n) | \s
  | (?P<comment>/\*.*?\*/)
  | (?P<code>(?: \#define[^\n]*
               | (?:KARRI_API|typedef|enum)[^;{]* (?:\{(?:/\*.*?\*/|[^}])*\}[^;]*)? ;
                 (?:[ ]*/\*.*?\*/)? ))""", re.S | re.X)
SECTION_TITLE = re.compile(r"---- (.*?) -+")
STATUS_LINE = re.compile(r" +(KARRI_ERR_\w+) {2,}(.*)")
RULE_LINE = re.compile(r"([A-Z][a-z]+\.)  (.*)")
PUBLIC_NAME = re.compile(r"`[^`]*`|\b((?:karri|KARRI)_\w*)(\(\))?|(\*\w+|\b_\w+)")


@dataclass
class Entry:
    comment: list[str] = field(default_factory=list)
    declarations: list[str] = field(default_factory=list)

    def names(self) -> list[str]:
        return [name for code in self.declarations for name in declared_names(code)]


@dataclass
class Section:
    title: str
    comment: list[str]
    entries: list[Entry] = field(default_factory=list)


def declared_names(declaration: str) -> list[str]:
    """A call, or a type if there is one and then the constants."""
    code = COMMENT.sub("", declaration).strip()
    if code.startswith("KARRI_API"):
        return re.findall(r"(\w+)\(", code)[:1]
    types = re.findall(r"(\w+);$", code) if code.startswith("typedef") else []
    return types + re.findall(r"(?<=#define )\w+|KARRI_\w+(?= =)", code)


def comment_lines(comment: str) -> list[str]:
    return [re.sub(r"^ \* ?", "", line) for line in comment[2:-2].strip().splitlines()]


def read_header(path: Path) -> list[Section]:
    text = PLUMBING.sub("", path.read_text(encoding="utf-8"))
    sections: list[Section] = []
    entry = Entry()
    at = 0
    while at < len(text):
        piece = PIECE.match(text, at)
        if not piece:
            sys.exit(f"{path}: cannot read the declaration at: {text[at:].splitlines()[0]}")
        at = piece.end()
        lines = comment_lines(piece["comment"]) if piece["comment"] else []
        if not sections:
            sections.append(Section(f"karri/{path.name}", lines))
        elif lines and (title := SECTION_TITLE.fullmatch(lines[0])):
            sections.append(Section(title[1], lines[1:]))
        elif piece["code"]:
            if not entry.declarations:
                sections[-1].entries.append(entry)
            entry.declarations.append(piece["code"])
        elif lines or piece["gap"]:
            if entry.comment and not entry.declarations:
                sys.exit(f"{path}: this comment belongs to nothing: {entry.comment[0]}")
            entry = Entry(lines)
    return sections


def anchor(name: str) -> str:
    """Anchors are in lower case, where KARRI_VERSION would be karri_version()."""
    return name if name.islower() else f"constant-{name.lower()}"


def link(name: str) -> str:
    return f"[`{name}`](#{anchor(name)})"


def marked_up(line: str, known: set[str]) -> str:
    """Sets names as code, and links those of the library."""
    def mark(found: re.Match[str]) -> str:
        if found[1] in known:
            return link(found[1])
        return f"`{found[0]}`" if found[1] or found[3] else found[0]
    return PUBLIC_NAME.sub(mark, line)


def prose(comment: list[str], known: set[str]) -> str:
    """A comment as Markdown. An indented line carries on the status or the rule above it."""
    lines: list[str] = []
    for line in comment:
        status, rule = STATUS_LINE.fullmatch(line), RULE_LINE.fullmatch(line)
        if not status and re.search(r"KARRI_ERR_\w+  ", line):
            sys.exit(f"a list of errors has run into the prose: {line}")
        if (status or rule) and not (lines and lines[-1].startswith("- ")):
            lines += ["", "Errors:", ""] if status else [""]
        if status:
            lines.append(f"- `{status[1]}`: {marked_up(status[2], known)}")
        elif rule:
            lines.append(f"- **{rule[1]}** {marked_up(rule[2], known)}")
        elif line.startswith(" ") and lines:
            lines[-1] += " " + marked_up(line.strip(), known)
        else:
            lines += [""] if lines and lines[-1].startswith("- ") else []
            lines.append(marked_up(line, known))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


def heading_of(entry: Entry) -> str:
    """What an entry is looked up by: its calls and types, or else its family of constants."""
    names = entry.names()
    calls_and_types = [name for name in names if name.islower()]
    if calls_and_types:
        return ", ".join(f"`{name}`" for name in calls_and_types)
    if len(names) == 1:
        return f"Constant `{names[0]}`"
    family = os.path.commonprefix(names).rpartition("_")[0]
    if family == "KARRI":
        return f"Constants `{names[0]}` to `{names[-1]}`"
    return f"Constants `{family}_*`"


def code_of(declaration: str) -> str:
    """Without the export macro, and with a call's further lines still under its first."""
    if not declaration.startswith("KARRI_API "):
        return declaration
    return declaration.removeprefix("KARRI_API ").replace("\n" + " " * len("KARRI_API "), "\n")


def entry_blocks(entry: Entry, known: set[str]) -> list[str]:
    anchors = "".join(f'<a id="{anchor(name)}"></a>' for name in entry.names())
    code = "\n".join(map(code_of, entry.declarations))
    return [anchors, f"### {heading_of(entry)}", f"```c\n{code}\n```", prose(entry.comment, known)]


def contents_row(section: Section) -> str:
    codes = [code for entry in section.entries for code in entry.declarations]
    calls = [link(declared_names(code)[0]) for code in codes if code.startswith("KARRI_API")]
    types = [link(declared_names(code)[0]) for code in codes if code.startswith("typedef")]
    place = re.sub(r"[^\w -]", "", section.title.lower()).replace(" ", "-")
    return f"| [{section.title}](#{place}) | {', '.join(calls)} | {', '.join(types)} |"


def page(sections: list[Section]) -> str:
    known = {name for section in sections for entry in section.entries for name in entry.names()}
    contents = ["| Section | Calls | Types |", "|---|---|---|", *map(contents_row, sections)]
    blocks = [INTRODUCTION.strip(), "\n".join(contents)]
    for section in sections:
        blocks += [f"## {section.title}", prose(section.comment, known)]
        for entry in section.entries:
            blocks += entry_blocks(entry, known)
    return "\n\n".join(filter(None, blocks))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print(page([section for name in sys.argv[1:] for section in read_header(Path(name))]))

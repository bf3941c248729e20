"""Word and PDF files for the tests, made from text."""

import io
import json
import zipfile
from xml.sax.saxutils import escape

import typst

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
_LAYOUT = """
#set text(lang: "sv", hyphenate: true, size: 11pt)
#set par(justify: true)
#set page(width: eval(sys.inputs.width), height: 14cm, margin: 2cm, header: sys.inputs.header,
  footer: context [Sida #counter(page).display() av #counter(page).final().first()])
#for paragraph in json(bytes(sys.inputs.paragraphs)) {
  if "\\t" in paragraph { grid(columns: (1fr, 3fr), gutter: 1em, ..paragraph.split("\\t")) }
  else { par(paragraph) }
}
"""


def pdf(text, *, width="14cm", header="Provbolaget AB – extra bolagsstämma"):
    """Justified and hyphenated, on small pages with a header and a footer."""
    inputs = {"paragraphs": json.dumps(text.split("\n\n")), "width": width, "header": header}
    return typst.compile(_LAYOUT.encode(), sys_inputs=inputs, ignore_system_fonts=True)


def scan():
    return typst.compile(b"#rect(width: 100%, height: 90%, fill: gray)", ignore_system_fonts=True)


def run(text):
    return f'<w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(text, properties=""):
    """In runs of a few letters, as Word leaves text that has been edited."""
    runs = "".join(run(text[at : at + 7]) for at in range(0, len(text), 7))
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def numbered(text, depth, list_id=1):
    return paragraph(text, f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list_id}"/></w:numPr>')


def numbering(*levels):
    """Each level is its format and its text, such as ("upperLetter", "%2.")."""
    definitions = "".join(
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{style}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for depth, (style, text) in enumerate(levels)
    )
    return (
        f'<w:abstractNum w:abstractNumId="0">{definitions}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    )


def archive(entries):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target:
        for name, text in entries.items():
            target.writestr(name, text)
    return content.getvalue()


def word_of(body, **parts):
    parts["document"] = f"<w:body>{body}</w:body>"
    return archive(
        {f"word/{name}.xml": f"<w:{name} {NAMESPACES}>{xml}</w:{name}>" for name, xml in parts.items()}
    )


def word(text):
    """A paragraph with a tab becomes a row of a table."""

    def block(part):
        if "\t" not in part:
            return paragraph(part)
        cells = "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in part.split("\t"))
        return f"<w:tbl><w:tr>{cells}</w:tr></w:tbl>"

    return word_of("".join(map(block, text.split("\n\n"))))

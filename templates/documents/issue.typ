// Every document of an issue. `data.blocks` is a list of (kind, ...), set one after the other.

#import "base.typ": *
#show: house-style.with(company: data.company, number: data.number, title: data.title, subtitle: data.subtitle)

#let tick-box = box(width: 9pt, height: 9pt, stroke: 0.6pt + ink, baseline: 1pt)

#for part in data.blocks {
  let kind = part.kind
  if kind == "heading" { heading(level: 1, part.text) }
  if kind == "text" { par(part.text) }
  if kind == "small" { par(small(part.text)) }
  if kind == "note" { note(part.text, warning: true) }
  if kind == "pairs" { key-values(part.pairs) }
  if kind == "signatures" { signatures(part.people) }
  if kind == "new_page" { pagebreak(weak: true) }
  if kind == "next_copy" {
    pagebreak()
    text(size: 20pt, weight: "semibold", fill: accent, data.title)
    block(above: 0.9em, below: 1.8em, text(size: 12pt, fill: muted, data.subtitle))
  }
  if kind == "clauses" {
    enum(spacing: 0.85em, body-indent: 0.7em, ..part.clauses.map(((label, body)) => [#strong(label + ".") #body]))
  }
  if kind == "checklist" {
    grid(columns: (auto, 1fr), gutter: 8pt, ..part.items.map(item => (tick-box, [#item])).flatten())
  }
  if kind == "table" {
    // A row that is to be signed needs the height of a signature.
    let rows = if part.is_signed {
      part.rows.map(row => (..row.slice(0, -1), box(height: 26pt)))
    } else { part.rows }
    let widths = part.widths.map(share => if share == 0 { auto } else { share * 1fr })
    data-table(part.header, rows, figures: part.figures, total: part.total, widths: widths)
  }
}

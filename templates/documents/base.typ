// The house style. A document starts like this:
//
//   #import "base.typ": *
//   #show: house-style.with(company: data.company, number: data.number, title: data.title)
//
// Every word comes translated in `data`. Its strings are only ever shown: never pass one to `eval`.

#let data = json(bytes(sys.inputs.data))

#let ink = rgb("#1b1f27")
#let accent = rgb("#1d3a5f")
#let muted = rgb("#5c6470")
#let hairline = 0.4pt + rgb("#c5cad2")

#let small(body) = text(size: 9pt, fill: muted, body)

// `number` is the organisation number as it should be printed; `footer` stands left of the page number.
#let house-style(company: "", number: "", title: "", subtitle: none, footer: none, body) = {
  set document(title: title, author: company)
  set text(
    font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"),
    size: 10.5pt,
    fill: ink,
    lang: sys.inputs.language,
    number-width: "tabular",
  )
  set par(leading: 0.6em, spacing: 0.95em)
  set page(
    paper: "a4",
    margin: (x: 22mm, top: 32mm, bottom: 25mm),
    header: block(width: 100%, stroke: (bottom: 0.6pt + accent), inset: (bottom: 6pt), grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      align: bottom,
      text(weight: "semibold", fill: accent, company), small(number),
    )),
    footer: context grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      small(if footer == none { title } else { footer }), small(counter(page).display("1 / 1", both: true)),
    ),
  )
  show heading: set text(fill: accent, weight: "semibold")
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 1): set block(above: 1.7em, below: 0.8em)
  show heading.where(level: 2): set text(size: 11pt)
  show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)
  // An unbroken run such as a hash or an address would otherwise leave the page.
  show regex("[^\s]{40,}"): run => run.text.clusters().map(box).join()

  block(below: 1.8em, {
    par(leading: 0.4em, text(size: 20pt, weight: "semibold", fill: accent, title))
    if subtitle != none { block(above: 0.9em, text(size: 12pt, fill: muted, subtitle)) }
  })
  body
}

// `pairs` is a list of (label, value).
#let key-values(pairs) = table(
  columns: (34%, 1fr),
  stroke: (_, y) => if y > 0 { (top: hairline) },
  inset: (x, _) => (y: 4.5pt, left: 0pt, right: if x == 0 { 10pt } else { 0pt }),
  ..pairs.map(((label, value)) => (text(fill: muted)[#label], [#value])).flatten(),
)

// The header is repeated on every page. `figures` lists the columns to align right, counted from 0.
// `total` is a last row in bold. Without `widths`, columns take what they need and share the rest.
#let data-table(header, rows, figures: (), total: none, widths: auto) = {
  set text(size: 9.5pt)
  let is-long(cell) = type(cell) == str and (cell.len() > 300 or cell.split("\n").len() > 10)
  let build(columns) = table(
    columns: columns,
    align: (x, y) => (if x in figures { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x: 5pt, y: 4pt),
    stroke: (_, y) => (bottom: hairline),
    fill: (_, y) => if y == 0 { rgb("#eef1f5") },
    table.header(..header.map(cell => text(weight: "semibold", fill: accent)[#cell])),
    ..rows.map(row => row.map(cell => table.cell(breakable: row.any(is-long))[#cell])).flatten(),
    ..if total != none { (table.hline(stroke: 0.6pt + accent), ..total.map(cell => strong[#cell])) },
  )
  if widths != auto { return build(widths) }
  layout(space => {
    let all = (header, ..rows, ..if total != none { (total,) })
    let needed = range(header.len()).map(x => {
      measure(text(weight: "semibold", stack(..all.map(row => [#row.at(x)])))).width + 10pt
    })
    build(if needed.sum() <= space.width { needed.map(width => width.pt() * 1fr) } else { header.len() })
  })
}

#let note(body, title: none, warning: false) = block(
  width: 100%,
  inset: (x: 11pt, y: 9pt),
  fill: if warning { rgb("#fdf6e7") } else { rgb("#f3f5f8") },
  stroke: (left: 2pt + if warning { rgb("#b7791f") } else { accent }),
  {
    if title != none { block(below: 0.65em, sticky: true, text(weight: "semibold", title)) }
    body
  },
)

// One line to sign on for each of `people`: a name, or (name, role).
#let signatures(people) = grid(
  columns: (1fr, 1fr),
  column-gutter: 14mm,
  ..people.map(person => {
    let (name, ..role) = if type(person) == array { person } else { (person,) }
    block(breakable: false, inset: (top: 16mm), {
      block(width: 100%, stroke: (top: 0.5pt + ink), inset: (top: 5pt), (name, ..role.map(small)).join(linebreak()))
    })
  }),
)

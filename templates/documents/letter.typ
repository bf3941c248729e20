// Notices to holders, one after another. Each letter's `language` picks its text from `data.texts`.

#import "base.typ": accent, data, hairline, ink, muted, small

#let margin = (x: 22mm, top: 18mm, bottom: 22mm)
// Measured from the sheet's corner, and in view through the right-hand window (H2) of a C5 envelope
// wherever the folded sheet slides. Nothing about the holding is set above `clear-to`.
#let window = (left: 120mm, top: 45mm, width: 70mm, height: 21mm)
#let clear-to = 80mm

#set document(title: data.title, author: data.company)
#set text(
  font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"),
  size: 10.5pt,
  fill: ink,
  number-width: "tabular",
)
#set par(leading: 0.55em, spacing: 0.9em)
#show regex("[^\s]{40,}"): run => run.text.clusters().map(box).join()
#show regex("\\d{4}-\\d\\d-\\d\\d"): box

#let rows(pairs) = table(
  columns: (44%, 1fr),
  stroke: (_, y) => if y > 0 { (top: hairline) },
  inset: (x, _) => (y: 3.5pt, left: 0pt, right: if x == 0 { 10pt } else { 0pt }),
  ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
)
#let caption(words) = block(above: 1.2em, below: 0.6em, sticky: true, text(weight: "semibold", fill: accent, words))
#let paragraphs(words) = for each in words.split("\n\n") { par(each) }

// A long address is set smaller rather than cut.
#let address(lines) = context {
  let at(size) = block(width: window.width, {
    set text(size: size, fill: black, dir: ltr)
    set par(leading: 0.45em)
    lines.join(linebreak())
  })
  let fitting = (10.5pt, 9pt, 8pt, 7pt).find(size => measure(at(size)).height <= window.height)
  at(if fitting == none { 6pt } else { fitting })
}

#for letter in data.letters {
  let notice = data.texts.at(letter.language)
  set text(lang: letter.language)
  page(
    paper: "a4",
    margin: margin,
    footer: context grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      small(data.company + " · " + data.number),
      small(if counter(page).get().first() > 1 { counter(page).display() }),
    ),
    background: place(top + left, dx: 5mm, dy: 148.5mm, line(length: 4mm, stroke: hairline)), // fold here
    {
      counter(page).update(1)
      place(top + left, dx: window.left - margin.x, dy: window.top - margin.top, address(letter.address))
      block(height: clear-to - margin.top, below: 0pt, width: 72mm, {
        par(text(size: 13pt, weight: "semibold", fill: accent, data.company))
        if data.return_address.len() > 0 { par(text(size: 9.5pt, data.return_address.join(linebreak()))) }
        small((notice.words.heading, data.day).join(linebreak()))
      })
      block(below: 1em, par(leading: 0.4em, text(size: 14pt, weight: "semibold", fill: accent, notice.subject)))
      paragraphs(notice.text)
      if notice.summary != "" {
        caption(notice.summary_heading)
        paragraphs(notice.summary)
      }
      rows(notice.facts)
      for statement in notice.statements { par(statement) }
      block(width: 100%, breakable: false, above: 1.1em, inset: (x: 10pt, top: 9pt, bottom: 6pt), fill: rgb("#f3f5f8"), {
        block(below: 0.5em, text(weight: "semibold", fill: accent, letter.heading))
        rows(letter.rows)
        if letter.remark != "" { block(above: 0.6em, inset: (bottom: 3pt), letter.remark) }
      })
    },
  )
}

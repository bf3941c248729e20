#import "base.typ": *
#show: house-style.with(
  company: data.company, number: data.number, title: data.title, subtitle: data.subtitle, footer: data.footer,
)

#key-values(data.facts)
#for part in data.parts {
  if part.heading != "" { heading(part.heading) }
  if part.note != "" { note(part.note) }
  if part.facts != () { key-values(part.facts) }
  for list in part.tables.filter(list => list.rows != ()) {
    heading(level: 2, list.heading)
    let columns = list.header.len()
    data-table(
      list.header, list.rows,
      figures: range(columns - list.figures, columns), total: list.total, widths: list.widths.map(width => width * 1fr),
    )
  }
}

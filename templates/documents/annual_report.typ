#import "base.typ": *
#set page(flipped: true)
#show: house-style.with(
  company: data.company, number: data.number, title: data.title, subtitle: data.subtitle, footer: data.footer,
)

#for sentence in data.notes { note(sentence) }
#for list in data.tables {
  let columns = list.header.len()
  heading(list.heading)
  data-table(
    list.header, list.rows.map(row => row.cells),
    figures: range(columns - list.figures, columns), total: list.total,
  )
  for sentence in list.notes { par(small(sentence)) }
}

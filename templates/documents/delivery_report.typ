// What was sent to the holders, to whom and how.

#import "base.typ": *
#show: house-style.with(company: data.company, number: data.number, title: data.title, subtitle: data.subtitle)

#if data.warning != "" { note(data.warning, warning: true) }
#key-values(data.facts)

#heading(data.words.outcome)
#key-values(data.counts)

#for (name, body) in data.texts {
  heading(name)
  for each in body.trim().split("\n\n") { par(each) }
}

#heading(data.words.recipients)
#if data.words.shortened != "" { par(data.words.shortened) }
#if data.rows.len() > 0 { data-table(data.headings, data.rows, figures: (2,), widths: (3fr, 4fr, auto, 4fr)) }

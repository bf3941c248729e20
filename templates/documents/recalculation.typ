#import "base.typ": *
#show: house-style.with(company: data.company, number: data.number, title: data.title, subtitle: data.subtitle)

#let working = data.working
#let words = data.words

#let chart(plot) = {
  let (width, height) = (148mm, 38mm)
  let along(length, percent) = length * float(percent) / 100
  let spot(point) = (along(width, point.at(0)), along(height, point.at(1)))
  pad(left: 17mm, top: 3mm, bottom: 7mm, box(width: width, height: height, {
    for rule in plot.rules {
      let y = spot(rule).at(1)
      place(line(start: (0pt, y), length: width, stroke: hairline))
      place(dx: -22mm, dy: y - 3pt, box(width: 20mm, align(right, small(rule.at(2)))))
    }
    let dashed = (paint: rgb("#b7791f"), dash: "dashed")
    place(line(start: (0pt, along(height, plot.mean)), length: width, stroke: dashed))
    let spots = plot.points.map(spot)
    for (start, end) in spots.windows(2) { place(line(start: start, end: end, stroke: 1pt + accent)) }
    for (x, y) in spots { place(dx: x - 1.6pt, dy: y - 1.6pt, circle(radius: 1.6pt, fill: accent)) }
    place(bottom + left, dy: 12pt, small(plot.first_day))
    place(bottom + right, dy: 12pt, small(plot.last_day))
  }))
}

#let step(label, clause, rule, figures) = block(breakable: false, grid(
  columns: (1fr, auto),
  column-gutter: 1em,
  row-gutter: 0.55em,
  strong(label), small(clause),
  grid.cell(colspan: 2, text(fill: muted, rule)),
  grid.cell(colspan: 2, figures),
))

#strong(working.summary)

#data-table(
  ("", words.before, words.after),
  working.changes.map(change => (change.label, change.before, strong(change.after))),
  figures: (1, 2),
)

#for warning in working.warnings { note(warning, warning: true) }

#if working.alternatives.len() > 0 [
  = #words.alternatives
  #for option in working.alternatives {
    step(option.label, option.clause, if option.chosen { words.proposed }, option.result)
  }
]

#if working.adjustment != none [
  #let adjustment = working.adjustment
  = #adjustment.title #small(adjustment.clause)
  #adjustment.reason #small(adjustment.by)

  #small(adjustment.formula_problem)
  #data-table(
    ("", words.by_formula, words.entered),
    adjustment.rows.map(row => (row.label, row.by_formula, row.entered)),
    figures: (1, 2),
  )
]

#if working.facts.len() > 0 [
  = #words.facts
  #key-values(working.facts.map(fact => (fact.label, fact.value)))
]

#if working.formulas.len() + working.roundings.len() > 0 [
  = #words.working
  #for line in working.formulas {
    step(line.label, line.clause, line.formula, [#if line.figures != "" [#line.figures = ]#strong(line.result)])
  }
  #for line in working.roundings { step(line.label, line.clause, line.rule, [#line.exact → #strong(line.result)]) }
]

#if working.readings.len() > 0 [
  = #words.readings
  #for reading in working.readings { par(reading) }
]

#for (prices, plot) in working.tables.zip(data.charts) [
  = #prices.title, #prices.period
  #if plot != none { chart(plot) }
  #let count = prices.headings.len()
  #data-table(
    prices.headings,
    prices.rows.map(row => row.cells),
    figures: range(1, count - 1),
    total: (words.average, ..("",) * (count - 3), prices.average, ""),
  )
]

#block(breakable: false)[
  = #words.board
  #key-values(data.status + data.roll)
  #small[#words.fingerprint: #data.fingerprint]
]

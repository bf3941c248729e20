// Not `house-style`: each page is a document by itself, with no page number.
#import "base.typ": *
#set document(title: data.title, author: data.company)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 10.5pt, fill: ink, lang: sys.inputs.language)
#set page(paper: "a4", margin: 22mm)

#for certificate in data.certificates {
  pagebreak(weak: true)
  block(width: 100%, stroke: 1.2pt + accent, inset: 3pt, block(width: 100%, stroke: hairline, inset: 16pt, {
    set align(center)
    block(below: 1.8em)[#text(weight: "semibold", fill: accent, data.company) \ #small(data.number)]
    text(size: 24pt, weight: "semibold", fill: accent, data.title)
    block(above: 1em, text(size: 12pt, fill: muted)[#data.series · #certificate.number])
    block(above: 1.8em, text(size: 16pt, weight: "semibold", certificate.holder))
    if certificate.identity != "" { block(above: 0.8em, certificate.identity) }
    block(above: 1.4em, certificate.promise)
  }))
  if certificate.void != none { note(warning: true, strong(certificate.void)) }
  key-values(certificate.facts)
  par(data.terms)
  if certificate.void == none {
    block(above: 1.6em, text(weight: "semibold", fill: accent, data.board))
    small(data.signing)
    signatures(data.directors)
  }
}

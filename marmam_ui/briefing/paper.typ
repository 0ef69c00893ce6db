// The layout of a paper. Every word comes from `pdf.py` as data, and is never evaluated.
#let data = json(bytes(sys.inputs.paper))
#let size = float(sys.inputs.size) * 1pt
#let (blue, pale, red, amber, grey) = ("#0b6aa2", "#eaf3f9", "#a33b00", "#c98500", "#4a4e5a").map(rgb)
#let hairline = 0.4pt + luma(170)

#set document(title: data.title, description: data.subtitle)
#set text(
  font: ("Libertinus Serif", "Noto Sans Canadian Aboriginal", "DejaVu Sans Mono"),
  size: size,
  lang: if data.language.len() in (2, 3) { data.language } else { "en" },
  ligatures: false,
)
#set par(leading: 0.5em, spacing: 0.75em)
#set list(spacing: 0.6em)
#set page(
  paper: "us-letter",
  margin: (x: 1.8cm, top: 1.6cm, bottom: 2.1cm),
  footer-descent: 20%,
  footer: context grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    text(8pt, fill: grey, data.footer),
    text(8pt, counter(page).display("1 / 1", both: true)),
  ),
)
#show heading.where(level: 1): set text(1.25em)
#show heading.where(level: 2): set text(1.05em, fill: blue)
#show heading.where(level: 2): set block(above: 1.1em, below: 0.6em)

// A row with no name of its own belongs to the one above it.
#let merged-cells(rows) = for (y, (name, ..cells)) in rows.enumerate() {
  let below = rows.slice(y + 1)
  let next = below.position(row => row.first() != "")
  if name != "" or y == 0 { (table.cell(rowspan: 1 + if next == none { below.len() } else { next }, name),) }
  cells
}

// As in a browser: no column is narrower than its longest word, and the rest goes where text would wrap.
#let show-table(it) = block(breakable: it.rows.len() > 15, text(0.92em, layout(place => {
  let widest(texts) = calc.max(..texts.map(each => measure(each).width))
  let (least, wanted) = ((), ())
  for (x, title) in it.header.enumerate() {
    let cells = it.rows.map(row => row.at(x))
    let word = widest(title.split(" ").map(strong) + cells.map(cell => cell.split(" ")).flatten())
    least.push(word + size)
    wanted.push(calc.max(word, widest(cells), widest((strong(title),)) / 2.5) + size)
  }
  let wrapped = wanted.sum() - least.sum()
  let share = if wrapped > 0pt { calc.clamp((place.width - least.sum()) / wrapped, 0, 1) } else { 1 }
  set text(1em * calc.min(1, place.width / least.sum()))
  table(
    columns: least.zip(wanted).map(((low, high)) => (low + share * (high - low)) / 1pt * 1fr),
    align: (x, y) => (if x in it.words { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x: 0.45em, y: 0.36em),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + grey } else { hairline }),
    table.header(..it.header.map(strong)),
    ..merged-cells(it.rows),
  )
})))

#let show-figures(items) = block(breakable: false, above: 1em, below: 1em, grid(
  columns: (1fr,) * items.len(),
  column-gutter: 1em,
  row-gutter: 0.5em,
  ..items.map(it => grid.cell(align: bottom, text(0.88em, it.label))),
  ..items.map(it => text(1.3em, weight: "bold", it.value)),
  ..items.map(it => text(0.82em, fill: grey, it.detail)),
))

#let show-block(it) = {
  if it.kind == "paragraph" { par(it.text) }
  if it.kind == "note" { text(0.9em, fill: grey, par(it.text)) }
  if it.kind == "bullets" { list(..it.items) }
  if it.kind == "headline" { par(strong(it.text)) }
  if it.kind == "lead" {
    block(width: 100%, inset: 0.7em, fill: pale, stroke: (left: 2.5pt + blue), breakable: false, {
      block(below: 0.7em, strong(it.label))
      [#text(2.4em, weight: "bold", it.value) #h(0.3em) #it.detail]
    })
    text(1.1em, it.sentences.map(par).join())
  }
  if it.kind == "doubts" {
    block(width: 100%, inset: 0.6em, stroke: (left: 2.5pt + amber), fill: rgb("#fdf7e7"), {
      block(below: 0.6em, strong(it.title))
      list(..it.items)
    })
  }
  if it.kind == "quote" {
    block(inset: (left: 0.7em, y: 0.2em), stroke: (left: 2.5pt + grey), par(it.text) + text(0.85em, fill: grey, par(it.given_by)))
  }
  if it.kind == "ticks" {
    let tick = box(width: 0.8em, height: 0.8em, stroke: 0.6pt, baseline: 0.1em)
    block(sticky: true, par(leading: 0.8em, it.items.map(name => box[#tick #name]).join([#h(1.5em) ])))
  }
  if it.kind == "blank" {
    let line = box(width: 1fr, stroke: (bottom: hairline))
    block(above: 15pt, breakable: false, par(leading: 15pt, [#it.text ] + ((line,) * it.lines).join(linebreak())))
  }
  if it.kind == "command" {
    // A line that wrapped would not paste, so a long one shrinks.
    show raw: set text(size: 7pt)
    for line in it.items {
      block(spacing: 3pt, layout(place => {
        let share = calc.min(1, 0.99 * place.width / measure(raw(line)).width)
        scale(share * 100%, reflow: true, box(width: place.width / share, raw(line)))
      }))
    }
  }
  if it.kind == "figures" { show-figures(it.items) }
  if it.kind == "table" { show-table(it) }
  if it.kind == "alert" {
    block(width: 100%, inset: 0.6em, stroke: (left: 2.5pt + red), fill: rgb("#fdf1e7"), breakable: false, strong(it.text))
  }
  if it.kind == "picture" {
    block(breakable: false, above: 1em, {
      // Charts grow and shrink with the text, and never outgrow their place.
      block(below: 0.4em, layout(place => {
        let chart = image.with(bytes(it.svg), format: "svg", alt: it.caption)
        chart(width: calc.min(place.width, measure(chart()).width * 0.76 * (text.size / 11pt)))
      }))
      text(0.9em, fill: grey, it.caption)
    })
  }
  if it.kind == "pair" {
    block(breakable: false, grid(
      columns: (it.share * 1fr, (1 - it.share) * 1fr),
      column-gutter: 1.2em,
      show-block(it.left), show-block(it.right),
    ))
  }
}

#let show-section(it) = {
  let shown = { if it.title != "" { heading(level: 2, it.title) }; it.blocks.map(show-block).join() }
  // What is to be signed, or copied, stays on one page.
  if it.blocks.any(each => each.kind in ("blank", "command")) { block(breakable: false, width: 100%, above: 1.2em, shown) } else { shown }
}

// `pdf.py` asks on which pages the front, the body's first section and the whole end.
#let mark-page = context [#metadata(here().page()) <page>]

#heading(level: 1, data.title)
#text(0.85em, fill: grey, par(data.subtitle))
#data.front.map(show-section).join()
#mark-page
// The first page offers no figure but its own, so the body starts after it, or after a picture that had room there.
#data.body.slice(0, calc.min(1, data.body.len())).map(show-section).join()
#mark-page
#if sys.inputs.turn == "yes" and data.body.len() > 1 { pagebreak(weak: true) }
#data.body.slice(calc.min(1, data.body.len())).map(show-section).join()
#if data.appendix != () {
  pagebreak(weak: true)
  set text(9pt)
  heading(level: 1, data.appendix_title)
  data.appendix.map(show-section).join()
}
#context [#metadata(counter(page).final().first()) <page>]

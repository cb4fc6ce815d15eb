#let data = json("content.json")
#let (muted, wash, accent) = (rgb("#635e56"), rgb("#f6f4ef"), rgb("#1c5a85"))
#let rich(spans) = for (words, place) in spans {
  if place == "sub" { sub(typographic: false, size: 0.72em, words) }
  else if place == "sup" { super(typographic: false, size: 0.72em, words) }
  else { words }
}

#set document(title: data.title, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: data.lang)
#set page(paper: "a4", margin: 2cm, footer: context text(8pt, muted)[
  #data.footer #h(1fr) #counter(page).display("1 / 1", both: true)
])
#show heading: set block(above: 1.5em, below: 0.8em)

#text(muted, data.subtitle)
#block(above: 0.7em, text(20pt, weight: "bold", data.title))

#let grid-of(item) = {
  let count = item.headings.len()
  let widest = item.words.sorted(key: i => calc.max(0, ..item.rows.map(
    row => row.at(i).map(span => span.first().len()).sum(default: 0)
  ))).last(default: none)
  set text(8.8pt, hyphenate: false)
  table(
    columns: range(count).map(i => if i == widest and count < 8 or widest == none { 1fr } else { auto }),
    align: (x, y) => (if x in item.words { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3.5pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(200) }),
    fill: (x, y) => if y - 1 in item.strong { wash },
    table.header(..item.headings.map(cell => text(muted, rich(cell)))),
    ..item.rows.enumerate().map(((i, row)) => row.map(
      cell => if i in item.strong { strong(rich(cell)) } else { [#rich(cell)] }
    )).flatten(),
  )
}

#for (i, item) in data.blocks.enumerate() {
  if item.kind == "heading" {
    heading(level: item.level, [#item.number #h(0.4em) #rich(item.text)])
  } else if item.kind == "bullets" {
    list(..item.items.map(rich))
  } else if item.kind == "grid" {
    block(breakable: item.rows.len() > 10, width: 100%, grid-of(item))
  } else if item.kind == "picture" {
    block(breakable: false, {
      if item.is_photograph { image(item.image, height: 7cm, fit: "contain") } else { image(item.image, width: 100%) }
      block(above: 0.5em, text(9pt, muted, rich(item.text)))
    })
  } else if item.style == "verdict" {
    block(fill: wash, stroke: (left: 3pt + accent), inset: 9pt, width: 100%, text(11.5pt, rich(item.text)))
  } else if item.style == "notice" {
    block(fill: rgb("#fdf6e4"), stroke: (left: 2pt + rgb("#c98a12")), inset: 7pt, width: 100%, rich(item.text))
  } else if item.style == "small" {
    block(text(9pt, muted, rich(item.text)))
  } else {
    block(sticky: data.blocks.at(i - 1).kind == "heading", rich(item.text))
  }
}

// Pictures, charts and bars, one to a page, for formats that cannot draw them.

#import "style.typ": *
#set text(fallback: false)

#for (it, width) in json(bytes(sys.inputs.content)) {
  page(width: width * 1mm, height: auto, margin: 0mm, {
    if it.kind == "picture" { picture(it, width * 1mm) }
    if it.kind == "chart" { image(it.svg, width: 100%) }
    if it.kind == "bar" { bar(it) }
  })
}
